import { randomInt } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { DESIGNS } from '../src/systems/buffer/designs.js';
import { resolveParameters } from '../src/systems/buffer/parameters.js';
import { findingsOf, replayWindow } from '../src/systems/buffer/replay.js';
import { packSupervision, unpackReadings } from '../src/systems/buffer/supervision.js';
import { WindowReceiver } from '../src/systems/trace-transfer.js';
import { Probe } from './support/probe.js';
import { circuitProgram } from './support/programs.js';

async function openBuffer(skip) {
  const probe = await Probe.open();
  skip(!probe.board.geometry.supervised, 'the board has no supervised buffer');
  /** Starts a run that stands still after its first window, and passes each later report to `until`. */
  return async (design, parameters, pattern, windowSlots, until) => {
    const run = randomInt(2 ** 32);
    const payload = packSupervision({
      run,
      design,
      parameters,
      pattern,
      seed: 1,
      window: 0,
      windowSlots,
      everySlot: true,
    });
    const program = circuitProgram(probe.board, [], [], [{ kind: 'supervision', payload }]);
    const [result, first] = await probe.withNextFrame(async (frame) => [
      await probe.push(frame, program),
      frame,
    ]);
    skip(result === 'invalid', `the board does not have ${design.id} with ${pattern} at this size`);
    const receiver = new WindowReceiver(run, 0);
    for (let frame = first + 1; ; frame++) {
      const { tables } = await probe.reportOf(frame);
      const readings = unpackReadings(tables.readings);
      expect(readings.run).toBe(run);
      const found = until(readings, receiver.take(tables.trace));
      if (found) return found;
    }
  };
}

describe.each(DESIGNS)('$id', (design) => {
  const parameters = resolveParameters(design, design.sample);

  test.for(design.worstCases(parameters))(
    '$pattern reaches its predicted $peak, passes with that much $parameter, and is reported with one less',
    async ({ pattern, slots, parameter, gauge, peak }, { skip }) => {
      const start = await openBuffer(skip);
      const readingsAt = (size) =>
        start(
          design,
          { ...parameters, [parameter]: size },
          pattern,
          slots,
          (readings) => readings.slots === slots && readings,
        );
      const safe = await readingsAt(peak);
      expect(safe.failures).toBe(0);
      if (gauge) expect(safe.peaks[design.gauges.indexOf(gauge)]).toBe(peak);
      expect((await readingsAt(peak - 1)).firstFailure.slot).toBeLessThan(slots);
    },
  );

  test("a window of seeded traffic is the model's, event for event", async ({ skip }) => {
    const start = await openBuffer(skip);
    const window = await start(design, parameters, 'random', 250, (_, whole) => whole);
    expect(window.events.length).toBeGreaterThan(600);
    expect(findingsOf(replayWindow(design, parameters, window))).toEqual([]);
  });
});
