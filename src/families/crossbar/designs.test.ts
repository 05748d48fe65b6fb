import { describe, expect, test } from 'vitest';
import { Random } from '../../kernels/random.js';
import { EventLog } from '../../machines/event-log.js';
import { resolveSetup } from '../../machines/setup.js';
import { verifyTrace } from '../library.js';
import { forEachPermutation, upTo } from '../testing/numbering.js';
import { SwitchChecker } from './checker.js';
import { machineDesignOf } from './machines.js';
import { runCrossbar, RUNNABLE_DESIGNS, traceCrossbar } from './runs.js';

describe.each(RUNNABLE_DESIGNS)('$id', (design) => {
  const system = machineDesignOf(design);

  test('passes the checker on every pattern, with memories that fill', () => {
    system.patterns.forEach((pattern, seed) => {
      const ports = design.id === 'three-phase' ? 8 : 3 + (seed % 4);
      const run = runCrossbar(
        design.id,
        { ports, queueCells: 5, inputCells: 14 },
        { pattern, seed, slots: 120 },
      );
      expect(run.violation, pattern).toBeNull();
      expect(run.events.depart).toBeGreaterThan(50);
    });
  });

  test('a window from the middle of a run replays', () => {
    const setup = resolveSetup(design, design.sample);
    const machine = system.start(setup);
    const source = machine.pattern('random', 3);
    machine.run(source, 100);
    const state = machine.state.save();
    const log = (machine.meters.log = new EventLog());
    machine.run(source, 100);
    const replay = system.start(setup).replay({ firstSlot: 100, slots: 100, state, events: log.words });
    expect(replay).toEqual({ difference: undefined, violation: undefined, endState: machine.state.save() });
  });

  test('a starting state of nonsense is refused or found wrong, and does not hang', () => {
    const trace = traceCrossbar(design.id, design.sample, { slots: 20 });
    const state = Array(system.start(resolveSetup(design, design.sample)).state.words).fill(2 ** 30);
    if (['fifo-hol', 'cioq'].includes(design.id))
      expect(() => verifyTrace({ ...trace, state })).toThrow('starting state');
    else expect(verifyTrace({ ...trace, state }).firstWrongSlot).toBe(0);
  });

  test.each(system.faults)('a planted %s is found in its slot, and by the checker alone', (kind) => {
    const options = { pattern: 'saturated', slots: 100, fault: { kind, slot: 40 } };
    expect(verifyTrace(traceCrossbar(design.id, design.sample, options)).firstWrongSlot).toBe(40);
    expect(runCrossbar(design.id, design.sample, options).violation?.slot).toBeGreaterThanOrEqual(40);
  });
});

test.each(['pim', 'rrm', 'islip', 'three-phase'])(
  '%s is maximal in N rounds, across words of ports',
  (id) => {
    const ports = id === 'three-phase' ? 64 : 37;
    const run = runCrossbar(
      id,
      { ports, rounds: ports, speedup: 2, inputCells: 64 },
      { pattern: 'flood', slots: 12 },
    );
    expect(run.violation).toBeNull();
  },
);

test.each(['islip', 'drrm'])('backlogged, %s settles into perfect matchings', (id) => {
  for (const ports of [5, 8, 34]) {
    const parameters = { ports, queueCells: 8, ...(id === 'islip' && { rounds: 1 }) };
    const options = {
      backlog: upTo(ports).map(() => upTo(ports).fill(8)),
      slots: 3 * ports,
      warmUpSlots: ports,
      check: false,
    };
    expect(runCrossbar(id, parameters, options).throughput).toBe(1);
  }
});

test('mwm and maximum-size equal the best of all permutations', () => {
  const random = new Random(5);
  for (let trial = 0; trial < 30; trial++) {
    const backlog = upTo(5).map(() => upTo(5).map(() => Math.max(0, random.below(12) - 6)));
    for (const [id, worth] of [
      ['mwm', (cells) => cells],
      ['maximum-size', Math.sign],
    ]) {
      let best = 0;
      forEachPermutation(
        5,
        (outputs) =>
          (best = Math.max(
            best,
            outputs.reduce((total, output, input) => total + worth(backlog[input][output]), 0),
          )),
      );
      const sent = runCrossbar(id, { ports: 5, queueCells: 8 }, { backlog, slots: 1 }).journeys.filter(
        ({ crossed }) => crossed === 0,
      );
      expect(sent.reduce((total, { input, output }) => total + worth(backlog[input][output]), 0)).toBe(best);
    }
  }
});

test('a speedup of 2 makes a maximal arbiter carry what it otherwise cannot', () => {
  const carried = (speedup) =>
    runCrossbar(
      'islip',
      { ports: 8, rounds: 8, speedup, queueCells: 64 },
      { pattern: 'diagonal', load: 0.97, slots: 5000, check: false },
    ).throughput;
  expect(carried(1)).toBeLessThan(0.93);
  expect(carried(2)).toBeGreaterThan(0.96);
});

test('cioq is exact on every trace of 2 ports and 4 slots', () => {
  // Idle slots between them let the switch empty.
  const arrivals = upTo(3 ** 8).flatMap((code) =>
    upTo(8).map((slot) =>
      upTo(2).map((input) =>
        slot < 4 ? [null, 0, 1][Math.floor(code / 3 ** (2 * slot + input)) % 3] : null,
      ),
    ),
  );
  expect(runCrossbar('cioq', { ports: 2 }, { arrivals })).toMatchObject({
    violation: null,
    peaks: { lagSlots: 0 },
  });
});

test.each([
  [
    'matchings',
    1,
    {},
    'arrival 0 0 0 0, arrival 1 0 0 1, cross 0 0 0 0, cross 1 0 0 0',
    'output 0 in matching 0 is used 2',
  ],
  ['matchings', 1, {}, 'arrival 0 0 0 0, cross 0 0 0 1', 'by way 1'],
  ['matchings', 1, {}, 'arrival 0 0 0 0, depart 0 0 0 -1', 'not at its output'],
  ['matchings', 1, {}, 'cross 0 1 0 0', 'not at its input'],
  ['matchings', 1, {}, 'arrival 0 0 0 3', 'is stamped 3'],
  ['matchings', 1, {}, 'grant 0 0 0 0, grant 1 0 0 0', "output 0's grant"],
  ['matchings', 1, { isMaximal: true }, 'arrival 0 1 0 0', 'both are left idle'],
  ['heads', 1, {}, 'arrival 0 0 0 0, arrival 0 1 0 0, cross 0 1 0 0', 'behind its head'],
  ['ideal', 0, { isExact: true }, 'arrival 0 0 0 0', 'has not left'],
  [
    'ideal',
    0,
    { isExact: true },
    'arrival 0 0 0 0, arrival 1 0 0 1, cross 1 0 0 0, depart 1 0 0 -1',
    'leaves before slot 1',
  ],
  [
    'shared-buffers',
    3,
    {},
    'arrival 0 0 0 0, cross 0 0 0 2, arrival 1 1 0 0, cross 1 1 0 2',
    'the write of buffer 2',
  ],
  ['knockout', 1, {}, 'arrival 0 0 0 0, arrival 1 0 0 1', 'concentrator is used 2'],
  ['knockout', 2, {}, 'arrival 0 0 0 0, loss 1 0 -1 -1', 'could have taken it'],
  ['knockout', 2, {}, 'arrival 0 0 0 0, cross 0 0 0 1', 'out of turn'],
])('the checker of %s %i %o finds "%s"', (fabric, count, rules, events, message) => {
  const checker = new SwitchChecker({ ports: 2, fabric, count, ...rules }, 0);
  for (const [kind, ...numbers] of events.split(', ').map((text) => text.split(' '))) {
    const [input, output, index, detail] = numbers.map(Number);
    checker.take({ slot: 0, kind, input, output, index, detail });
  }
  checker.finish(1);
  expect(checker.violation.message).toContain(message);
});
