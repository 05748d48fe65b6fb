import { Queues } from '#dist/contract/queues.js';
import type { Configuration } from '#dist/contract/schedule.js';
import { CircuitModel } from '#dist/families/circuit/loop/model.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { sum } from '#dist/kernels/arrays.js';
import type { Result } from '#dist/protocol/messages.js';
import { deliveredFor, deliveredIn, fillQueue, levelsOf } from './support/delivery.js';
import { needCircuits } from './support/needs.js';
import { circuitProgram, onePair } from './support/programs.js';

async function answerTo(probe: Probe, configurations: Configuration[]): Promise<Result> {
  return probe.push(await probe.freshFrame(), circuitProgram(probe.board, configurations));
}

/** With no refills pushed, line cards send whole blocks. */
function unitOf(probe: Probe): number {
  return probe.board.geometry.buffer?.blockCells ?? 1;
}

export const CIRCUIT: Scenario[] = [
  {
    id: 'circuit/overrun',
    rule: 'A table may fill the frame, set-ups included. One that is a slot longer is INVALID.',
    async run(probe) {
      const { frameSlots, reconfigSlots } = needCircuits(probe);
      const lasting = (slots: number): Promise<Result> => answerTo(probe, [onePair(probe.board, 0, slots)]);
      mustBe('its answer to a table that fills the frame', await lasting(frameSlots - reconfigSlots), 'ok');
      applies(reconfigSlots > 0, 'the board has no set-up time');
      mustBe(
        'its answer to a table one slot longer',
        await lasting(frameSlots - reconfigSlots + 1),
        'invalid',
      );
    },
  },
  {
    id: 'circuit/clash',
    rule: 'A table that connects two inputs to one output is INVALID.',
    async run(probe) {
      applies(needCircuits(probe).ports > 1, 'the board has one port');
      const { outputs } = onePair(probe.board, 0, 1);
      mustBe('its answer', await answerTo(probe, [{ slots: 1, outputs: outputs.with(1, 0) }]), 'invalid');
    },
  },
  {
    id: 'circuit/one-cell-a-slot',
    rule: 'A lit circuit moves one cell a slot, and nothing else moves.',
    async run(probe) {
      needCircuits(probe);
      const slots = 7 * unitOf(probe);
      const moved = await deliveredFor(probe, slots, (queue) =>
        circuitProgram(probe.board, [onePair(probe.board, queue, slots)]),
      );
      mustBe(`the number of cells that it moved in ${slots} slots`, moved, slots);
    },
  },
  {
    id: 'circuit/dark-time',
    rule: 'Each set-up is dark for all of reconfig_slots, and no cell crosses in it.',
    async run(probe) {
      const { frameSlots, reconfigSlots, tableDepth } = needCircuits(probe);
      const slots = unitOf(probe);
      const count = Math.min(4, tableDepth, Math.floor(frameSlots / (reconfigSlots + slots)));
      // With cells to spare, any slot that is lit too soon carries one.
      const moved = await deliveredFor(probe, count * (slots + unitOf(probe)), (queue) =>
        circuitProgram(probe.board, new Array<Configuration>(count).fill(onePair(probe.board, queue, slots))),
      );
      mustBe(
        `the number of cells that it moved in ${count} configurations of ${slots} slots`,
        moved,
        count * slots,
      );
    },
  },
  {
    id: 'circuit/swap-at-boundary',
    rule: 'A program that is committed during a frame changes nothing until that frame ends.',
    async run(probe) {
      const { frameSlots, reconfigSlots } = needCircuits(probe);
      const { queue, report } = await fillQueue(probe, unitOf(probe));
      const { frame } = report.status;
      await probe.run(
        circuitProgram(probe.board, [onePair(probe.board, queue, frameSlots - reconfigSlots)]),
        frame + 1,
      );
      mustBe(
        'the number of cells that it moved in the dark frame before the new program',
        await deliveredIn(probe, frame),
        0,
      );
    },
  },
  {
    id: 'circuit/packet-switch',
    rule: 'The packet switch moves what it is granted.',
    async run(probe) {
      const { ports, packetCells } = needCircuits(probe);
      applies(packetCells > 0, 'the board has no packet switch');
      const cells = Math.min(5, packetCells);
      const moved = await deliveredFor(probe, cells, (queue) =>
        circuitProgram(probe.board, [], [{ input: Math.floor(queue / ports), output: queue % ports, cells }]),
      );
      mustBe(`the number of cells that it moved on a grant of ${cells}`, moved, cells);
    },
  },
  {
    id: 'circuit/fallback',
    rule: 'In a frame with no program, a board plays the rotations.',
    async run(probe) {
      const board = needCircuits(probe);
      const first = (await fillQueue(probe, unitOf(probe))).report.status.frame + 1;
      const queues = new Queues(board.ports, board.queueCells);
      const model = new CircuitModel(board, queues);
      for (let frame = first; frame < first + 3; frame++) {
        const levels = levelsOf(await probe.reportOf(frame));
        const moved = await deliveredIn(probe, frame);
        const arrived = Number(
          (await probe.reportOf(frame + 1)).status.cells.offered -
            (await probe.reportOf(frame)).status.cells.offered,
        );
        queues.cells.set(levels);
        model.playFallback(frame);
        // Cells that arrive during the frame may cross in it. A line card may keep part of a block on each circuit.
        const waitingMoved = sum(levels) - sum(queues.cells);
        const least = waitingMoved - (unitOf(probe) - 1) * levels.filter((level) => level > 0).length;
        must(
          moved >= least && moved <= waitingMoved + arrived,
          `in frame ${frame} it moved ${moved} cells, where the rotations move ${least} to ${waitingMoved + arrived}`,
        );
      }
    },
  },
];
