import { describe, expect, test } from 'vitest';
import { Decider } from '../controller/decider.js';
import { MACHINES } from '../families/crossbar/machines.js';
import { withScheduling } from '../families/index.js';
import { inspectSteps } from '../families/multistage/checker.js';
import { CODE } from '../families/multistage/driver.js';
import { createRouter } from '../families/multistage/fabrics.js';
import { timetable } from '../families/multistage/timetable.js';
import { emulatedBoard } from './emulation.js';
import { controlSettings } from './from-config.js';
import { Simulation } from './simulation.js';
import { contenderOf, marginOf, studyPoint } from './study.js';
import { boardConfig } from './testing/configs.js';

const ROOMY = { 'emulator.baud': 4e9, 'emulator.messageSize': '32KiB', 'emulator.bankSize': '1MiB' };

function start(name, changes, options) {
  const simulation = new Simulation(boardConfig(name, changes), options);
  const after = (frames) => (simulation.run(frames), simulation.result().stats);
  const alarm = (wanted) => simulation.controller.alarms().find(({ id }) => id === wanted)?.message;
  function ask(command, args = {}) {
    let outcome;
    simulation.controller.obey(command, args, (result) => (outcome = result));
    simulation.run(1);
    return outcome;
  }
  return { simulation, after, alarm, ask };
}

describe('a routed fabric', () => {
  const routed = (fabric, changes = {}) =>
    start('fabric-benes.yaml', { ...ROOMY, 'board.ports': 8, 'board.fabric': fabric, ...changes });
  const plain = routed(undefined).after(10);
  // This policy knows nothing of the fabric, so it sends matchings that block or take rounds.
  const BLIND = { 'control.circuit.policy': 'backlog' };

  test.each(['crossbar', 'clos-strict', 'clos-rearrangeable', 'benes', 'cantor', 'batcher-banyan'])(
    '%s delivers cell for cell what the scheduler does alone',
    (kind) => {
      expect(routed({ kind, steps: 52 }).after(10)).toMatchObject({
        violations: 0,
        unguaranteedFrames: 0,
        fabricRounds: 1,
        cellsDelivered: plain.cellsDelivered,
      });
    },
  );

  test.each(['cst', 'fat-tree'])('%s takes rounds, and carries a light load', (kind) => {
    const stats = routed(
      { kind, steps: 400, ...(kind === 'fat-tree' && { rows: 1 }) },
      { ...BLIND, 'emulator.traffic.load': 0.1 },
    ).after(14);
    expect(stats.violations).toBe(0);
    expect(stats.fabricRounds).toBeGreaterThan(1);
    expect(Number(stats.cellsQueued) / Number(stats.cellsOffered)).toBeLessThan(4 / 14);
  });

  test('rounds that overrun the frame are shortened, and the frame is not guaranteed', () => {
    const stats = routed({ kind: 'cst', steps: 400 }, BLIND).after(10);
    expect(stats.violations).toBe(0);
    expect(stats.unguaranteedFrames).toBeGreaterThan(4);
    expect(stats.cellsDelivered).toBeLessThan(plain.cellsDelivered);
  });

  test.each([{ kind: 'banyan' }, { kind: 'x2', factors: [2, 2, 2] }, { kind: '2x' }])(
    '%o refuses what blocks, and names the link',
    (fabric) => {
      const { after, alarm } = routed({ ...fabric, steps: 52 }, BLIND);
      expect(after(10).violations).toBe(0);
      expect(alarm('fabric-blocked')).toMatch(/both need the link from outlet \d of element \d in stage \d$/);
    },
  );

  test.each(['banyan', 'cst'])(
    'the default policy sends %s only what it carries at once, and delivers more',
    (kind) => {
      const [own, blind] = [{}, BLIND].map((policy) => routed({ kind, steps: 52 }, policy).after(20));
      expect(own).toMatchObject({ violations: 0, fabricRounds: 1, blockedConnections: 0 });
      expect(own.cellsDelivered).toBeGreaterThan(blind.cellsDelivered);
    },
  );

  test('ports that switch on their own keep their paths, on a fabric that can', () => {
    const perPort = { 'board.circuit.switching': 'per-port' };
    const { cellsDelivered } = routed(undefined, perPort).after(6);
    expect(routed({ kind: 'cantor', steps: 800 }, perPort).after(6)).toMatchObject({
      violations: 0,
      cellsDelivered,
    });
    expect(() => routed({ kind: 'benes', steps: 800 }, perPort)).toThrow('never moves a live circuit');

    const router = createRouter({ kind: 'benes', ports: 4 });
    const rules = { frameSlots: 10, planes: 1, steps: 9, darkSlots: 0, staysLit: true };
    const circuits = [
      { input: 1, output: 2, start: 0, slots: 9 },
      { input: 0, output: 3, start: 4, slots: 5 },
      { input: 2, output: 1, start: 0, slots: 9 },
      { input: 3, output: 0, start: 6, slots: 3 },
    ];
    const planes = [timetable(router, { circuits }, rules).steps];
    expect(inspectSteps(router.wiring, { cycleSlots: 0, planes }, rules).violations[0]).toContain(
      'changes its path while it is lit',
    );
  });

  test('a size that it cannot have is named in the configuration, and a link too slow at the handshake', () => {
    expect(() => boardConfig('fabric-benes.yaml', { 'board.ports': 14 })).toThrow(
      /board.fabric: a Benes network cannot have 14 ports.* nearest is 16/,
    );
    expect(() => start('fabric-benes.yaml', { 'board.fabric.steps': 400 }).after(3)).toThrow(
      /no room for .*this would fit/,
    );
  });

  test('the stage refuses settings that lead elsewhere', () => {
    const config = boardConfig('fabric-benes.yaml');
    const [driver] = CODE.drivers;
    const stage = driver.createStage(
      withScheduling(emulatedBoard(config).geometry),
      controlSettings(config),
      {
        programBytes: 4096,
      },
    );
    const grantOf = (output) => ({
      frame: 0,
      grants: { planes: [{ configurations: [{ slots: 5, outputs: Array(16).fill(-1).with(0, output) }] }] },
    });
    expect(stage.check(stage.decide(grantOf(1)), grantOf(1))).toEqual([]);
    expect(stage.check(stage.decide(grantOf(1)), grantOf(2))).toEqual([
      'it joins input 0 to output 1 for 5 slots, and the schedule for 0',
    ]);
  });
});

describe('standing connections', () => {
  const panel = (kind) =>
    start('fabric-benes.yaml', {
      ...ROOMY,
      'board.ports': 8,
      'board.circuit': undefined,
      'board.fabric': { kind, steps: 4 },
      'control.fabric.connections': [{ input: 0, output: 3 }],
    });

  test('a multicast on a tree serves its pairs and no others, and is put back after a reboot', () => {
    const { simulation, after, ask } = panel('cst');
    after(4);
    expect(ask('connect', { input: 4, output: [5, 7] }).data.rounds).toBe(1);
    expect(ask('connect', { input: 1, output: 2 }).reason).toContain('the width exceeds 1');
    simulation.emulator.reboot();
    expect(after(80)).toMatchObject({ violations: 0, connections: 2 });
    const { queues } = simulation.emulator.board.fabric;
    const served = [];
    queues.serve = (input, output) => served.push([input, output]);
    after(1);
    expect(served).toEqual([
      [0, 3],
      [4, 5],
      [4, 7],
    ]);
  });

  test('a banyan refuses a connection that blocks, and takes it once the other is cleared', () => {
    const { after, ask } = panel('banyan');
    after(4);
    expect(ask('connect', { input: 4, output: 0 }).reason).toContain('inputs 0 and 4 both need the link');
    expect(ask('connect', { input: 1, output: 3 }).reason).toBe('output 3 is in use, by input 0');
    expect(ask('connect', { input: 1, output: [4, 5] }).reason).toBe('only a cst fabric carries multicasts');
    ask('disconnect', { input: 0 });
    expect(ask('connect', { input: 4, output: 0 }).data.connections).toEqual([{ input: 4, output: 0 }]);
    expect(after(40).violations).toBe(0);
    expect(after(0).cellsDelivered).toBeGreaterThan(0n);
  });
});

describe('reservations', () => {
  test('are patched in, refused with what would fit, and put back after a reboot', () => {
    const { simulation, after, ask } = start('crossbar-reservations.yaml');
    expect(after(10)).toMatchObject({ violations: 0, reservations: 64, patchedSlots: 0, cellsDropped: 0n });
    const { data } = ask('reserve', { input: 2, output: 5, rate: '5/64' });
    expect(data).toMatchObject({ cells: 5, rate: '5/64', isRebuilt: false });
    expect(data.changedSlots.length).toBeLessThanOrEqual(2);
    expect(after(1).patchedSlots).toBe(data.changedSlots.length);
    expect(after(4).patchedSlots).toBe(0);
    expect(ask('reserve', { input: 1, output: 3, rate: 0.5 }).reason).toMatch(
      /^output 3 would be overbooked.* can have is 24 \(a cell is a rate of 1\/64/,
    );
    expect(ask('reserve', { input: 1, output: 1, rate: '1/64', maxDelayMicroseconds: 1 }).reason).toContain(
      'could wait 63 slots',
    );
    expect(ask('release', { input: 0, output: 3 }).data.changedSlots).toHaveLength(16);
    simulation.emulator.reboot();
    const { cellsOffered, cellsDelivered, ...stats } = after(40);
    expect(stats).toMatchObject({ violations: 0, reservations: 63, patchedSlots: 0 });
    expect(Number(cellsDelivered) / Number(cellsOffered)).toBeGreaterThan(0.85);
  });

  test.each([
    {},
    { 'board.fabric': { kind: 'benes', steps: 64 } },
    { 'control.reservations.method': 'bvn-greedy' },
  ])('give a busy pair its rate and no more, with %o', (changes) => {
    const busy = {
      'control.reservations.everyPair': undefined,
      'emulator.traffic': { workload: 'weighted-perms', load: 16 },
    };
    const { after } = start('crossbar-reservations.yaml', {
      ...ROOMY,
      ...busy,
      'board.queue': '1GB',
      'board.frame': '4096us',
      ...changes,
    });
    const before = after(60).cellsDelivered;
    expect(after(4)).toMatchObject({ violations: 0, cellsDelivered: before + (4n * 80_000n) / 4n });
  });

  test('come back slot for slot from saved state, beside any that the configuration has changed', () => {
    const commission = (saved, changes) => {
      const [decider, config] = [new Decider(saved), boardConfig('crossbar-reservations.yaml', changes)];
      expect(decider.commission(emulatedBoard(config), controlSettings(config))).toMatchObject({
        kind: 'accepted',
        unrestored: [],
      });
      return decider;
    };
    const first = commission({});
    const { saved } = first.obey('reserve', { input: 2, output: 5, rate: 0.25 });
    expect(commission(saved).obey('reservations', {}).data).toEqual(first.obey('reservations', {}).data);
    const { data } = commission(saved, { 'control.reservations.flows': [] }).obey('reservations', {});
    expect([data[3].rate, data[21].rate]).toEqual(['1/16', '1/4']);
  });
});

describe('fair-frame', () => {
  test.each(['maximum', 'maximal', 'rmesh-matching', 'mwm'])('keeps up with the matcher %s', (matcher) => {
    const stats = start('tree-fair-frame.yaml', { 'control.fairFrame.matcher': matcher }).after(30);
    expect(stats).toMatchObject({ violations: 0, cellsDropped: 0n });
    expect(Number(stats.cellsQueued) / Number(stats.cellsOffered)).toBeLessThan(4 / 30);
  });

  test('runs over a fat tree', () => {
    const { simulation, after } = start('tree-fair-frame.yaml', {
      ...ROOMY,
      'board.fabric': { kind: 'fat-tree', steps: 64 },
    });
    const stats = after(16);
    expect([stats.violations, simulation.result().families]).toEqual([0, ['multistage', 'tree']]);
    expect(Number(stats.cellsQueued) / Number(stats.cellsOffered)).toBeLessThan(0.3);
  });

  test('is sized from the measured latency, and warns of a frame with too few rounds', () => {
    const measured = (planUs) =>
      start('tree-fair-frame.yaml', ROOMY, { planUs: () => planUs }).after(8).measuredPps;
    // 6 ms more, over 16 rounds, in slots of 51.2 ns.
    expect(measured(8000) - measured(2000)).toBeCloseTo(6e6 / 16 / 51.2, -1);
    const { after, alarm } = start('tree-fair-frame.yaml', { 'control.fairFrame.rounds': 2 });
    expect(after(8)).toMatchObject({ ppsRegime: 'linear', leastFrameRounds: 4 });
    expect(after(0).nonConformingShare).toBeGreaterThan(0);
    expect(alarm('frame-too-short')).toContain('rounds to 4 or more');
  });
});

describe('a supervised arbiter', () => {
  const supervise = (supervised, changes) =>
    start('crossbar-islip.yaml', {
      ...ROOMY,
      'board.supervised.traceWords': 60_000,
      'control.supervised': { windowSlots: 100, ...supervised },
      ...changes,
    });

  test.each(MACHINES)('$id replays over the wire', ({ id, sample }) => {
    const stats = supervise({ design: id, parameters: sample, everySlot: true }).after(10);
    expect(stats).toMatchObject({ violations: 0, firstWrongSlot: -1 });
    expect(stats.replayedSlots).toBeGreaterThanOrEqual(200);
  });

  test('has a wrong cell named in its slot', () => {
    const faults = { 'emulator.faults.supervised': { kind: 'wrong-output', slot: 150 } };
    expect(
      supervise({ design: 'islip', parameters: { ports: 6, queueCells: 8 }, everySlot: true }, faults).after(
        12,
      ).firstWrongSlot,
    ).toBe(150);
  });

  test.each([
    ['rrm', 2, '0.50'],
    ['islip', 3, '0.67'],
  ])('%s locks up, and the remedy that the alarm names clears it', (design, ports, carried) => {
    const { after, alarm, ask } = supervise({
      design,
      parameters: { ports, rounds: 1, queueCells: 16 },
      pattern: `${design}-trap`,
    });
    after(12);
    const message = alarm('lock-up');
    expect(message).toContain(`carries ${carried} of an admissible load of 1.00`);
    for (const [, parameter, value] of message.matchAll(/tune (\w+) (\w+)/g))
      expect(ask('tune', { parameter, value: Number(value) || value }).data.isEmptied).toBe(false);
    expect(after(115)).toMatchObject({ violations: 0, firstWrongSlot: -1 });
    expect(after(0).switchThroughput).toBeGreaterThan(0.85);
    expect(alarm('lock-up')).toBeUndefined();
  });
});

test("a study's interval holds the delay that theory gives, and head-of-line blocking saturates", async () => {
  const at = async (name) =>
    studyPoint({
      contender: await contenderOf(name, 8),
      load: 0.8,
      pattern: 'random',
      slots: 5000,
      runs: 5,
      seed: 1,
    });
  const { meanDelaySlots, delayMarginSlots, saturated } = await at('output-buffered');
  expect([Math.abs(meanDelaySlots - 1.75) < delayMarginSlots, saturated]).toEqual([true, false]);
  expect(await at('fifo-hol:inputCells=64')).toMatchObject({
    saturated: true,
    throughput: expect.closeTo(0.618, 2),
    violations: 0,
  });
  expect(marginOf([1, 2, 3])).toBeCloseTo(4.303 / Math.sqrt(3), 6);
  await expect(contenderOf('islip:laps=2', 8)).rejects.toThrow('islip has no parameter "laps"');
});
