import { describe, expect, test } from 'vitest';
import { shortfalls } from '../../../machines/setup.js';
import { BufferMachine } from '../machine.js';
import { configurable, resolveParameters } from '../parameters.js';

/** What every design must do. `sizes` are parameter sets to try beside its own sample. */
export function conforms(design, sizes = []) {
  describe.each([design.sample, ...sizes])(`${design.id} with %j`, (given) => {
    const parameters = resolveParameters(design, given);

    test('its default sizes meet its bounds, and every pattern passes the checker within them', () => {
      expect(shortfalls(configurable(design), { parameters, table: [] })).toEqual([]);
      for (const pattern of Object.keys(design.patterns)) {
        const machine = new BufferMachine(design, parameters);
        expect(machine.runChecked(machine.pattern(pattern), 3000), pattern).toBeUndefined();
        for (const { gauge, safe } of design.bounds(parameters))
          if (gauge) expect(machine.meters.peaksByGauge()[gauge]).toBeLessThanOrEqual(safe);
      }
    });

    test.each(design.worstCases(parameters))(
      '$pattern needs exactly $peak of $parameter',
      ({ pattern, slots, parameter, gauge, peak }) => {
        const runAt = (size) => {
          const machine = new BufferMachine(
            design,
            resolveParameters(design, { ...parameters, [parameter]: size }),
          );
          return { machine, violation: machine.runChecked(machine.pattern(pattern), slots) };
        };
        const [safe, short] = [runAt(peak), runAt(peak - 1)];
        expect([safe.violation, safe.machine.meters.firstFailure]).toEqual([undefined, undefined]);
        if (gauge) expect(safe.machine.meters.peaksByGauge()[gauge]).toBe(peak);
        expect(short.machine.meters.firstFailure).toBeDefined();
        expect(short.violation).toBeDefined();
      },
    );

    test('a machine restored from saved state does what the original does, and passes the checker from there', () => {
      const [original, copy] = [new BufferMachine(design, parameters), new BufferMachine(design, parameters)];
      const source = original.pattern('random', 7);
      for (const slots of [101, 333]) {
        original.run(source, slots);
        copy.state.restore(original.state.save());
        copy.meters.slot = original.meters.slot;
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
    const machine = new BufferMachine(design, resolveParameters(design, design.sample), { kind, slot: 200 });
    const violation = machine.runChecked(machine.pattern('random'), 3000);
    expect(machine.meters.struckSlot).toBeGreaterThanOrEqual(200);
    expect(violation?.slot).toBeGreaterThanOrEqual(machine.meters.struckSlot);
  });
}
