// Every supervised machine but the buffers, which have their worst cases tried too, in supervised.ts.
import { randomInt } from 'node:crypto';
import { loadDesigns } from '#dist/families/index.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import type { MachineDesign } from '#dist/machines/design.js';
import type { TraceWindow } from '#dist/machines/event-log.js';
import { findingsOf } from '#dist/machines/replay.js';
import { resolveSetup } from '#dist/machines/setup.js';
import { packOrders, type Orders } from '#dist/machines/supervision/orders.js';
import { WindowReceiver } from '#dist/machines/trace-transfer.js';
import { circuitProgram } from './support/programs.js';

const MOST_FRAMES = 2000;

async function fetchWindow(probe: Probe, orders: Orders): Promise<TraceWindow> {
  const first = await probe.freshFrame();
  const program = circuitProgram(probe.board, [], [], [{ kind: 'supervision', payload: packOrders(orders) }]);
  applies(
    (await probe.push(first, program)) !== 'invalid',
    `the board does not have ${orders.design.id} at this size`,
  );
  const receiver = new WindowReceiver(orders.run, orders.window);
  for (let frame = first + 1; ; frame++) {
    const window = receiver.take((await probe.reportOf(frame)).tables.trace);
    if (window) return window;
    must(frame < first + MOST_FRAMES, `it had sent no whole window after ${MOST_FRAMES} frames`);
  }
}

function replay(design: MachineDesign): Scenario {
  return {
    id: `machines/${design.id}`,
    rule: `A window of ${design.id} under seeded traffic is the model's, event for event.`,
    async run(probe) {
      applies(probe.board.geometry.supervised, 'the board has no supervised part');
      const setup = resolveSetup(design, design.sample);
      const orders = { design, setup, run: randomInt(2 ** 32), pattern: 'random', seed: 1, window: 0 };
      const window = await fetchWindow(probe, { ...orders, windowSlots: 150, everySlot: true });
      must(window.events.length > 600, 'its window was nearly empty');
      mustBe('what the replay found wrong', findingsOf(design.start(setup).replay(window)), []);
    },
  };
}

export const SUPERVISED_MACHINES: Scenario[] = (await loadDesigns())
  .filter(({ noun }) => noun !== 'buffer')
  .map(replay);
