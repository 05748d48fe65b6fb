import { describe, expect, test } from 'vitest';
import { resolveParameters, shortfalls } from '../parameters.js';
import { Runner } from '../machine.js';

/** What every design must do. `sizes` are parameter sets to try beside its own sample. */
export function conforms(design, sizes = []) {
  describe.each([design.sample, ...sizes])(`${design.id} with %j`, (given) => {
    const parameters = resolveParameters(design, given);

    test('its default sizes meet its bounds, and every pattern passes the checker within them', () => {
      expect(shortfalls(design, parameters)).toEqual([]);
      for (const pattern of Object.keys(design.patterns)) {
        const runner = new Runner(design, parameters);
        expect(runner.runChecked(runner.pattern(pattern), 3000), pattern).toBeUndefined();
        for (const { gauge, safe } of design.bounds(parameters))
          if (gauge) expect(runner.peaks()[gauge]).toBeLessThanOrEqual(safe);
      }
    });

    test.each(design.worstCases(parameters))(
      '$pattern needs exactly $peak of $parameter',
      ({ pattern, slots, parameter, gauge, peak }) => {
        const runAt = (size) => {
          const runner = new Runner(design, resolveParameters(design, { ...parameters, [parameter]: size }));
          return { runner, violation: runner.runChecked(runner.pattern(pattern), slots) };
        };
        const [safe, short] = [runAt(peak), runAt(peak - 1)];
        expect([safe.violation, safe.runner.instruments.firstFailure]).toEqual([undefined, undefined]);
        if (gauge) expect(safe.runner.peaks()[gauge]).toBe(peak);
        expect(short.runner.instruments.firstFailure).toBeDefined();
        expect(short.violation).toBeDefined();
      },
    );

    test('a machine restored from saved state does what the original does, and passes the checker from there', () => {
      const [original, copy] = [new Runner(design, parameters), new Runner(design, parameters)];
      const source = original.pattern('random', 7);
      for (const slots of [101, 333]) {
        original.run(source, slots);
        copy.state.restore(original.state.save());
        copy.instruments.slot = original.instruments.slot;
        const [stimuli, expected, found] = [new Map(), [], []];
        const recording = (slot, stimulus) => (source(slot, stimulus), stimuli.set(slot, { ...stimulus }));
        expect(original.runChecked(recording, 500, (event) => expected.push(event))).toBeUndefined();
        copy.runChecked(
          (slot, stimulus) => Object.assign(stimulus, stimuli.get(slot)),
          500,
          (event) => found.push(event),
        );
        expect(found).toEqual(expected);
        expect(expected.length).toBeGreaterThan(200);
      }
    });
  });

  test.each(design.faults)(`the checker catches ${design.id} in the fault %s`, (kind) => {
    const runner = new Runner(design, resolveParameters(design, design.sample), { kind, slot: 200 });
    const violation = runner.runChecked(runner.pattern('random'), 3000);
    expect(runner.instruments.struckSlot).toBeGreaterThanOrEqual(200);
    expect(violation?.slot).toBeGreaterThanOrEqual(runner.instruments.struckSlot);
  });
}
