// Routed fabrics, slot tables and round tables.
import { randomInt } from 'node:crypto';
import type { Section } from '#dist/contract/board.js';
import { PatchCodec, type Rows } from '#dist/families/crossbar/patch.js';
import { withScheduling } from '#dist/families/index.js';
import type { Step } from '#dist/families/multistage/checker.js';
import { createRouter } from '#dist/families/multistage/fabrics.js';
import { optionsOf } from '#dist/families/multistage/shape.js';
import { StepCodec, stepRulesOf } from '#dist/families/multistage/steps.js';
import { timetable } from '#dist/families/multistage/timetable.js';
import { RoundCodec } from '#dist/families/tree/rounds.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { packProgram } from '#dist/protocol/program.js';
import { deliveredIn, levelsOf } from './support/delivery.js';
import { circuitProgram, onePair } from './support/programs.js';

const SLOTS = 7;
const MOST_FILLING_FRAMES = 30;

/** The settings that join one pair for so many slots, on the last plane. */
function settingsFor(
  probe: Probe,
  queue: number,
  slots: number,
  change = (steps: Step[]) => steps,
): Section[] {
  const { geometry } = probe.board;
  if (!geometry.fabric) return [];
  const [router, rules] = [
    createRouter(optionsOf(geometry.fabric, geometry.ports)),
    stepRulesOf(withScheduling(geometry), geometry.fabric),
  ];
  const { steps } = timetable(router, { configurations: [onePair(probe.board, queue, slots)] }, rules);
  const start = geometry.circuit?.reconfigSlots ?? 0;
  const planes = Array.from({ length: rules.planes }, (_, plane) =>
    plane === rules.planes - 1 ? change(steps.map((step) => ({ ...step, start }))) : [],
  );
  return [new StepCodec(router.wiring, rules).pack({ cycleSlots: 0, planes })];
}

/** A program whose scheduler gives one pair SLOTS slots, of which a round table promises `packets`. */
function grantOf(probe: Probe, queue: number, more: Section[], packets = SLOTS, topUp = false): Uint8Array {
  const { geometry } = probe.board;
  const granted = onePair(probe.board, queue, SLOTS);
  if (!geometry.roundTable) return circuitProgram(probe.board, [granted], [], more);
  const transfers = [
    { outputs: Int32Array.from(granted.outputs), packets: new Int32Array(geometry.ports).fill(packets) },
  ];
  return packProgram([
    new RoundCodec(geometry, geometry.roundTable).pack({ pps: SLOTS, topUp, transfers }),
    ...more,
  ]);
}

/** What a frame delivers under a program that is made for a queue which is sure to have enough. */
async function delivered(probe: Probe, programFor: (queue: number) => Uint8Array): Promise<number> {
  const trickle = grantOf(probe, 0, settingsFor(probe, 0, SLOTS));
  let frame = await probe.freshFrame();
  for (let left = MOST_FILLING_FRAMES; left > 0; left--) {
    const levels = levelsOf(await probe.reportOf(await probe.run(trickle, frame++)));
    const queue = levels.findIndex((level) => level >= 2 * SLOTS);
    if (queue >= 0) return deliveredIn(probe, await probe.run(programFor(queue), frame));
  }
  applies(false, "the board's traffic fills no queue");
}

function needFabric({ board: { geometry } }: Probe): void {
  applies(
    geometry.fabric && (geometry.circuit ?? geometry.roundTable) && !geometry.buffer,
    'the board has no routed fabric behind plain queues',
  );
}

function needSlotTable({ board: { geometry } }: Probe): {
  codec: PatchCodec;
  rotated: (slot: number) => Rows;
} {
  const { slotTable, ports } = geometry;
  applies(slotTable && slotTable.slots > 1 && ports > 1, 'the board has no slot table');
  const codec = new PatchCodec(ports, slotTable.slots);
  const shift = randomInt(ports);
  return {
    codec,
    rotated: (slot) =>
      codec.empty().with(
        slot,
        Array.from({ length: ports }, (_, input) => (input + shift) % ports),
      ),
  };
}

/** Sends these slots of a table, and returns the hash that the board reports once the frame has run. */
async function hashAfter(
  probe: Probe,
  codec: PatchCodec,
  table: Rows,
  slots = [...table.keys()],
): Promise<number | undefined> {
  const patch = codec.pack({
    hash: codec.hashOf(table),
    rows: new Map(slots.map((slot) => [slot, table[slot]])),
  });
  return (await probe.reportOf((await probe.run(packProgram([patch]))) + 1)).tables['table-hash']?.[0];
}

export const FABRICS: Scenario[] = [
  {
    id: 'fabric/settings-decide',
    rule: 'A granted cell crosses only if the elements lead to its output, and only for as long as they do.',
    async run(probe) {
      needFabric(probe);
      const { ports } = probe.board.geometry;
      const through = (slots: number, offset: number): Promise<number> =>
        delivered(probe, (queue) =>
          grantOf(
            probe,
            queue,
            settingsFor(probe, queue - (queue % ports) + ((queue + offset) % ports), slots),
          ),
        );
      mustBe('the cells that crossed', await through(SLOTS, 0), SLOTS);
      mustBe('the cells that crossed in a step of 3 slots', await through(3, 0), 3);
      mustBe('the cells that crossed when the elements led elsewhere', await through(SLOTS, 1), 0);
    },
  },
  {
    id: 'fabric/bad-steps',
    rule: 'Steps that overlap, or run past the frame, are INVALID.',
    async run(probe) {
      needFabric(probe);
      const { frameSlots, fabric } = probe.board.geometry;
      const answerTo = async (change: (steps: Step[]) => Step[]): Promise<string> =>
        probe.push(await probe.freshFrame(), grantOf(probe, 0, settingsFor(probe, 0, SLOTS, change)));
      mustBe(
        'its answer to a late step',
        await answerTo(([step]) => [{ ...step, start: frameSlots - 1 }]),
        'invalid',
      );
      if (fabric?.steps !== 1)
        mustBe('its answer to steps that overlap', await answerTo(([step]) => [step, step]), 'invalid');
    },
  },
  {
    id: 'fabric/standing',
    rule: 'With no scheduler, the last settings carry cells in frames that have no program.',
    async run(probe) {
      const { geometry } = probe.board;
      applies(
        geometry.fabric && !withScheduling(geometry).scheduling,
        'the board has no routed fabric without a scheduler',
      );
      await probe.run(packProgram(settingsFor(probe, 1, SLOTS)));
      let moved = 0;
      for (let left = MOST_FILLING_FRAMES; left > 0 && moved === 0; left--)
        moved = await deliveredIn(probe, await probe.freshFrame());
      applies(moved > 0, "the board's traffic has no cells for that pair");
      must(moved <= SLOTS, `a step of ${SLOTS} slots moved ${moved} cells`);
    },
  },
  {
    id: 'rounds/top-up',
    rule: 'A connection moves the packets promised to it, or with top-up as many as its round has slots.',
    async run(probe) {
      applies(probe.board.geometry.roundTable, 'the board has no round table');
      const moved = (topUp: boolean): Promise<number> =>
        delivered(probe, (queue) => grantOf(probe, queue, settingsFor(probe, queue, SLOTS), 2, topUp));
      mustBe('the packets that it moved', await moved(false), 2);
      mustBe('the packets that it moved with top-up', await moved(true), SLOTS);
    },
  },
  {
    id: 'slot-table/patch',
    rule: 'A patch changes only its slots, and is ignored unless the table then has the hash that it names.',
    async run(probe) {
      const { codec, rotated } = needSlotTable(probe);
      const [first, second] = [rotated(0), rotated(1)];
      mustBe('its hash after a whole table', await hashAfter(probe, codec, first), codec.hashOf(first));
      mustBe('its hash after half a patch', await hashAfter(probe, codec, second, [1]), codec.hashOf(first));
      mustBe(
        'its hash after a patch of two slots',
        await hashAfter(probe, codec, second, [0, 1]),
        codec.hashOf(second),
      );
    },
  },
  {
    id: 'slot-table/outlives-the-host',
    rule: 'With no program the table plays on, and moves no more than its slots allow.',
    async run(probe) {
      const { codec, rotated } = needSlotTable(probe);
      const { ports, frameSlots } = probe.board.geometry;
      const table = rotated(0);
      await hashAfter(probe, codec, table);
      const frame = await probe.freshFrame();
      const moved = await deliveredIn(probe, frame);
      mustBe(
        'its hash in a frame with no program',
        (await probe.reportOf(frame + 1)).tables['table-hash']?.[0],
        codec.hashOf(table),
      );
      must(
        moved <= ports * Math.ceil(frameSlots / table.length),
        `one slot of the table moved ${moved} cells`,
      );
      applies(moved > 0, "the board's traffic has no cells for that slot");
    },
  },
  {
    id: 'slot-table/clash',
    rule: 'A patch that connects two inputs to one output is INVALID.',
    async run(probe) {
      const { codec } = needSlotTable(probe);
      const patch = codec.pack({ hash: 0, rows: new Map([[0, codec.empty()[0].map(() => 0)]]) });
      mustBe('its answer', await probe.push(await probe.freshFrame(), packProgram([patch])), 'invalid');
    },
  },
];
