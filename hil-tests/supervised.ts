import { randomInt } from 'node:crypto';
import type { BufferDesign, WorstCase } from '#dist/families/buffer/design.js';
import { EVENT_KINDS } from '#dist/families/buffer/events.js';
import { BufferMachine } from '#dist/families/buffer/machine.js';
import { machineDesignOf } from '#dist/families/buffer/machines.js';
import { resolveParameters } from '#dist/families/buffer/parameters.js';
import { DESIGNS } from '#dist/families/buffer/policies/index.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import type { TraceWindow } from '#dist/machines/event-log.js';
import { findingsOf } from '#dist/machines/replay.js';
import type { Parameters } from '#dist/machines/setup.js';
import { packOrders, readingsOf, type Readings } from '#dist/machines/supervision/orders.js';
import { WindowReceiver } from '#dist/machines/trace-transfer.js';
import { circuitProgram } from './support/programs.js';

const MOST_FRAMES = 2000;

/** Starts a run that stands still after its first window, and passes each later report to `until`. */
async function watchRun<T>(
  probe: Probe,
  setting: { design: BufferDesign; parameters: Parameters; pattern: string; windowSlots: number },
  until: (readings: Readings, window: TraceWindow | undefined) => T | undefined,
): Promise<T> {
  applies(probe.board.geometry.supervised, 'the board has no supervised buffer');
  const run = randomInt(2 ** 32);
  const payload = packOrders({
    ...setting,
    design: machineDesignOf(setting.design),
    setup: { parameters: setting.parameters, table: [] },
    run,
    seed: 1,
    window: 0,
    everySlot: true,
  });
  const first = await probe.freshFrame();
  const result = await probe.push(
    first,
    circuitProgram(probe.board, [], [], [{ kind: 'supervision', payload }]),
  );
  applies(
    result !== 'invalid',
    `the board does not have ${setting.design.id} with ${setting.pattern} at this size`,
  );
  const receiver = new WindowReceiver(run, 0);
  for (let frame = first + 1; ; frame++) {
    const { tables } = await probe.reportOf(frame);
    must(tables.readings, 'its report had no READINGS table');
    const readings = readingsOf(EVENT_KINDS, tables.readings);
    mustBe('the run in its READINGS', readings.run, run);
    const found = until(readings, receiver.take(tables.trace));
    if (found) return found;
    must(frame < first + MOST_FRAMES, `it had not finished after ${MOST_FRAMES} frames`);
  }
}

function worstCase(
  design: BufferDesign,
  parameters: Parameters,
  { pattern, slots, parameter, gauge, peak }: WorstCase,
): Scenario {
  return {
    id: `supervised/${design.id}/${pattern}-${parameter}`,
    rule: `Under ${pattern}, ${design.id} passes with ${parameter} at ${peak}, and reports a failure with one less.`,
    async run(probe) {
      const readingsAt = (size: number): Promise<Readings> =>
        watchRun(
          probe,
          { design, parameters: { ...parameters, [parameter]: size }, pattern, windowSlots: slots },
          (readings) => (readings.slots === slots ? readings : undefined),
        );
      const safe = await readingsAt(peak);
      mustBe('its count of failures at the safe size', safe.failures, 0);
      if (gauge !== undefined) mustBe(`its peak of ${gauge}`, safe.peaks[design.gauges.indexOf(gauge)], peak);
      const { firstFailure } = await readingsAt(peak - 1);
      must(firstFailure && firstFailure.slot < slots, 'it reported no failure below the safe size');
    },
  };
}

function replay(design: BufferDesign, parameters: Parameters): Scenario {
  return {
    id: `supervised/${design.id}/replay`,
    rule: `A window of ${design.id} under seeded traffic is the model's, event for event.`,
    async run(probe) {
      const window = await watchRun(
        probe,
        { design, parameters, pattern: 'random', windowSlots: 250 },
        (_, whole) => whole,
      );
      must(window.events.length > 600, 'its window was nearly empty');
      const findings = findingsOf(new BufferMachine(design, parameters).replay(window));
      mustBe('what the replay found wrong', findings, []);
    },
  };
}

export const SUPERVISED: Scenario[] = DESIGNS.flatMap((design) => {
  const parameters = resolveParameters(design, design.sample);
  return [
    ...design.worstCases(parameters).map((each) => worstCase(design, parameters, each)),
    replay(design, parameters),
  ];
});
