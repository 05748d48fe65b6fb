import { describe, expect, test } from 'vitest';
import { Random } from '../../kernels/random.js';
import { EventLog } from '../../machines/event-log.js';
import { findingsOf } from '../../machines/replay.js';
import { resolveSetup } from '../../machines/setup.js';
import { verifySlotTrace } from '../../machines/traces.js';
import { MACHINES } from './machines.js';
import { runWdm, traceWdm } from './runs.js';
import { randomCase } from './testing/cases.js';

const systemOf = (id) => MACHINES.find((each) => each.id === id);

describe.each(MACHINES)('$id', (system) => {
  const setup = resolveSetup(system, system.sample);
  const windowOf = (run, skipped, slots) => {
    const source = run.pattern('random', 3);
    run.run(source, skipped);
    const state = run.state.save();
    const log = (run.meters.log = new EventLog());
    run.run(source, slots);
    return { firstSlot: skipped, slots, state, events: log.words };
  };

  test('keeps its guarantee at seeded sizes and loads', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const [parameters, traffic] = randomCase(system.id, new Random(seed));
      const run = runWdm(system.id, parameters, { ...traffic, seed, slots: 40 });
      expect(run.violation, `seed ${seed}`).toBeNull();
      expect(run.delivered).toBeGreaterThan(0);
      expect(run.offered).toBe(run.delivered + run.dropped + run.held);
    }
  });

  test('replays from a saved state', () => {
    const run = system.start(setup);
    const replay = system.start(setup).replay(windowOf(run, 57, 60));
    expect(findingsOf(replay)).toEqual([]);
    expect(replay.endState).toEqual(run.state.save());
  });

  test.each(system.faults)('has %s named in its slot', (kind) => {
    const run = system.start(setup, { kind, slot: 30 });
    const findings = findingsOf(system.start(setup).replay(windowOf(run, 0, 80)));
    expect(findings[0].slot).toBe(run.meters.struckSlot);
    if (kind === 'wrong-output') expect(findings).toHaveLength(2);
  });
});

describe("a board's own decisions", () => {
  const verdictOn = (trace, changes = {}, id = trace.system) =>
    verifySlotTrace(systemOf(id), { ...trace, parameters: { ...trace.parameters, ...changes } });
  const shape = { fibres: 3, wavelengths: 4 };
  const heavy = { slots: 60, load: 0.95 };

  test('pass if they only break ties differently', () => {
    const sparse = traceWdm('wdm-concentrator', shape, heavy);
    expect(sparse.events).not.toEqual(traceWdm('segment-expanding', shape, heavy).events);
    expect(verdictOn(sparse, {}, 'segment-expanding').ok).toBe(true);
    expect(verdictOn(traceWdm('wopis-rhnn', shape, heavy), { orderSeed: 99 }).ok).toBe(true);
  });

  test.each([
    ['augment-to-full', { policy: 'jsq' }, { policy: 'optimal' }, 'is best'],
    ['segment-expanding', { distance: 0 }, { distance: 1 }, 'could'],
    ['segment-expanding', { distance: 2 }, { distance: 1 }, 'cannot take'],
    ['mpwfpp', { distance: 0 }, { distance: 1 }, /idle|weighs/],
    ['wopis-rhnn', { priorityWeight: 0 }, { priorityWeight: 2 }, 'rank'],
    ['wdm-islip', { rounds: 1 }, { rounds: 4 }, 'the board has'],
  ])('fail on %s with %o', (id, actual, claimed, message) => {
    expect(verdictOn(traceWdm(id, { ...shape, ...actual }, heavy), claimed).violations[0]).toMatch(message);
  });

  test('fail if they need a crosspoint that the concentrator lacks', () => {
    expect(
      verdictOn(traceWdm('segment-expanding', shape, heavy), {}, 'wdm-concentrator').violations[0],
    ).toMatch('crosspoint');
  });

  test('fail if a flow is reordered', () => {
    const arrivals = [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    const trace = traceWdm('opcut-basic', { ports: 3 }, { arrivals, slots: 12 });
    const [first, second] = trace.events.filter(([, kind, input]) => kind === 'depart' && input === 2);
    [first[3], second[3]] = [second[3], first[3]];
    expect(verdictOn(trace).violations.join()).toMatch('overtakes');
  });
});

test('the depth changes often with nothing lost or reordered', () => {
  const jumpy = { ports: 6, loadSlots: 4, holdSlots: 1, upPercent: 60, downPercent: 55, mostDepth: 4 };
  const run = runWdm('opcut-adaptive', jumpy, { load: 0.6, slots: 3000 });
  expect(run).toMatchObject({ violation: null, dropped: 0 });
  expect(run.depthChanges).toBeGreaterThan(200);
  expect(run.meanDelaySlots).toBeGreaterThan(run.idealDelaySlots);
});

test.each([
  ['augment-to-full', '0-1 0-1 1-2', /first-available, segment-expanding.* can take/],
  ['segment-expanding', '0,2 1 2', /; mpwfpp, wdm-islip and wdm-admissibility can take/],
  ['mpwfpp', '1 1 2', /must reach itself/],
  ['mpwfpp', '0 x 2', /expected sets/],
])('%s refuses the conversion %s', (id, conversion, message) => {
  expect(() => runWdm(id, { fibres: 2, wavelengths: 3, conversion })).toThrow(message);
});
