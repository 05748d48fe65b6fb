import { describe, expect, test } from 'vitest';
import { Random } from '../kernels/random.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

const card = (number, place) => ({ part: 'card', number, place });
const rack = (number) => ({ part: 'rack', number });
const mems = (number) => ({ part: 'switch', number });
const slice = (number, place) => ({ part: 'slice', number, place });
const pull = (frame, ...parts) => parts.map((part) => ({ frame, action: 'pull', ...part }));
const insert = (frame, ...parts) => parts.map((part) => ({ frame, action: 'insert', ...part }));

function chassis(events, changes = {}, name = 'chassis-small.yaml') {
  const spareless = name === 'chassis-small.yaml' && { 'board.chassis.switches': 7 };
  const simulation = new Simulation(
    boardConfig(name, { 'emulator.faults.chassis': events.flat(), ...spareless, ...changes }),
  );
  const after = (frames) => (simulation.run(frames), simulation.result().stats);
  const alarm = (wanted) => simulation.controller.alarms().find(({ id }) => id === wanted)?.message;
  function ask(name, args) {
    let outcome;
    simulation.controller.obey(name, args, (result) => (outcome = result));
    simulation.run(1);
    return outcome;
  }
  /** Cells flow, in order and with no more lost; the balance is part of `violations`. A blocked flow would pile up. */
  function expectSound(wanted) {
    const [before, now] = [after(0), after(30)];
    expect(now).toMatchObject({
      violations: 0,
      cellsReordered: 0,
      cellsDropped: before.cellsDropped,
      ...wanted,
    });
    expect(now.cellsDelivered - before.cellsDelivered).toBeGreaterThan(
      0.9 * Number(now.cellsOffered - before.cellsOffered),
    );
    expect(now.cellsQueued).toBeLessThan(now.cards ** 3 + 50);
    return now;
  }
  return { simulation, after, alarm, ask, expectSound };
}

describe.each([
  ['the ring', {}],
  ['full tables in pieces', { 'control.chassis': { construction: 'birkhoff' }, 'emulator.bankSize': '128B' }],
])('with %s', (_name, changes) => {
  test.each([
    ['a card pulled', [pull(20, card(1, 2))], { cards: 15, recoveries: 1 }],
    ['a rack lost', [pull(20, rack(2))], { cards: 12, memsSwitchesNeeded: 6 }],
    ['a switch dead', [pull(20, mems(3))], { cards: 16, memsSwitchesWorking: 6, mirrorsMoved: 4 }],
    ['a slice dead', [pull(20, slice(0, 1))], { cards: 16, recoveries: 1, mirrorsMoved: 0 }],
    [
      'a switch that is dead for one frame',
      [pull(20, mems(0)), insert(21, mems(0))],
      { memsSwitchesWorking: 7 },
    ],
    ...[21, 22, 23, 24].map((frame) => [
      `a second event in frame ${frame}`,
      [pull(20, mems(3)), pull(frame, card(0, 0), card(1, 0), card(2, 0), card(3, 0))],
      { cards: 12, memsSwitchesWorking: 6 },
    ]),
  ])('%s: the losses are counted, and then all is in order', (_what, events, wanted) => {
    const { after, expectSound } = chassis(events, changes);
    expect(after(20)).toMatchObject({ cellsDropped: 0n, epoch: 1, cards: 16, mirrorsMoved: 0 });
    expect(after(22).cellsFlushed).toBeGreaterThan(0);
    expect(expectSound({ chassisState: 'running', ...wanted }).epoch).toBeGreaterThan(1);
  });
});

test('a recovery is timed by the board, with the settling apart', () => {
  const stats = chassis([pull(20, mems(3))]).after(30);
  expect(stats).toMatchObject({
    recoverySettlingMicroseconds: 10_000,
    recoveryMicroseconds: 40_000,
    outageMicroseconds: 40_000,
  });
  expect(stats.eventToCommitMicroseconds + stats.recoveryBoundaryMicroseconds).toBeCloseTo(30_000, -1);
});

test('with too few switches it says how many are needed, and the old epoch runs on until there are enough', () => {
  const { after, alarm, expectSound } = chassis(
    [pull(20, mems(0), mems(4), mems(5), mems(6)), insert(70, mems(5))],
    {
      'emulator.traffic.load': 0.3,
    },
  );
  after(25);
  expect(alarm('epoch-refused')).toBe(
    '16 cards in these racks need 4 MEMS switches, but only 3 work; epoch 1 keeps running',
  );
  expectSound({ epoch: 1, chassisState: 'refused' });
  after(25);
  expectSound({ epoch: 2, chassisState: 'running' });
  after(200);
  expect(alarm('epoch-refused')).toBeUndefined();
});

test('an empty chassis is idle, and cards come and a spare slice goes with no loss', () => {
  const racks = [0, 1, 2, 3].map(rack);
  const { simulation, after, expectSound } = chassis([
    pull(0, ...racks),
    insert(20, card(0, 0)),
    insert(30, rack(1)),
    insert(40, ...racks),
    pull(50, slice(1, 4)),
  ]);
  expect(after(20)).toMatchObject({ chassisState: 'idle', violations: 0, cellsOffered: 0n });
  expect([simulation.controller.alarms(), simulation.result().families]).toEqual([[], ['load-balanced']]);
  after(30);
  expectSound({ cards: 16, epoch: 3, cellsDropped: 0n });
});

test('a rack that runs out of slices is left out, with an alarm', () => {
  const { after, alarm, expectSound } = chassis([pull(10, slice(3, 0), slice(3, 4))]);
  after(20);
  expectSound({ cards: 12 });
  expect(alarm('rack-down')).toContain('rack 3');
});

test('a burst takes one epoch if it is waited for, and neighbours are planned ahead', () => {
  const burst = [0, 1, 2, 3].map((place) => pull(20 + 2 * place, card(0, place)));
  const control = { mergeFrames: 8, planAhead: true, construction: 'slepian-duguid' };
  const { after, expectSound } = chassis(burst, { 'control.chassis': control });
  after(40);
  expectSound({ epoch: 2, cards: 12, plansAhead: 7 });
});

test('a drill pulls and inserts parts, and outlives the host', () => {
  const { simulation, after, ask } = chassis([]);
  after(10);
  expect(ask('pull', card(9, 0))).toMatchObject({
    isInvalid: true,
    reason: 'there is no rack 9; they are 0 to 3',
  });
  expect(ask('pull', rack(1))).toMatchObject({ data: { pulledParts: 4 } });
  ask('insert', card(1, 3));
  const { epoch } = after(15);
  simulation.restartController();
  expect(after(20)).toMatchObject({ cards: 13, epoch, recoveries: 0, violations: 0 });
});

test('random events, a noisy line and restarts of the host leave it sound', () => {
  const random = new Random(11);
  const anyPart = () =>
    [
      card(random.below(4), random.below(4)),
      rack(random.below(4)),
      mems(random.below(7)),
      slice(random.below(4), random.below(5)),
    ][random.below(4)];
  const events = Array.from({ length: 120 }, () =>
    (random.below(5) < 2 ? pull : insert)(random.below(400), anyPart()),
  );
  const repairs = insert(400, ...[0, 1, 2, 3, 4, 5, 6].map(mems));
  const { simulation, after, expectSound } = chassis([...events, repairs], {
    'emulator.faults.corruptOneIn': 2000,
    'emulator.traffic.load': 0.4,
  });
  for (let restart = 0; restart < 8; restart++) {
    expect(after(51)).toMatchObject({ violations: 0, cellsReordered: 0 });
    simulation.restartController();
  }
  after(40);
  expect(expectSound({ chassisState: 'running' }).epoch).toBeGreaterThan(20);
});

test('640 cards recover on a ring of under a kilobyte, and uneven racks on full tables', () => {
  const uneven = [...Array(36).keys()].map((index) => rack(index + 4));
  const { after } = chassis(
    [
      pull(12, card(7, 7)),
      pull(24, ...uneven, card(0, 0), card(0, 1), card(1, 0), card(3, 3), card(3, 4), card(3, 5)),
    ],
    {},
    'chassis-640.yaml',
  );
  const stats = after(24);
  expect(stats).toMatchObject({ cards: 639, scheduleMethod: 'ring', mirrorsMoved: 0, violations: 0 });
  expect(stats.epochBytes).toBeLessThan(1000);
  expect(after(16)).toMatchObject({
    cards: 58,
    scheduleMethod: 'slepian-duguid',
    cellsReordered: 0,
    violations: 0,
  });
});

test.each([
  [{ 'board.ports': 12 }, 'must be racks × cardsPerRack, which is 16'],
  [{ 'emulator.faults.chassis': pull(1, mems(7)) }, 'there is no switch 7'],
  [{ 'emulator.baud': 9600 }, 'no room for the chassis'],
])('%j is refused', (changes, message) => {
  expect(() => chassis([], changes).after(200)).toThrow(message);
});
