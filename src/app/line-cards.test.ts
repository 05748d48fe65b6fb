import { describe, expect, test } from 'vitest';
import { mean } from '../kernels/arrays.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

const CARDS = 'line-cards.yaml';
const SOUND = { violations: 0, headMisses: 0, headOverflows: 0, dramConflicts: 0 };

function run(frames, changes = {}, name = CARDS, options = {}) {
  const simulation = new Simulation(boardConfig(name, changes), options);
  simulation.run(frames);
  return { simulation, stats: () => simulation.result().stats, alarms: () => simulation.controller.alarms() };
}

const RIG_CARDS = { block: '512B', dramAccess: '180us', head: '4KiB', tail: '4KiB', memory: '1MiB' };

describe('refills', () => {
  test('the demo board never misses, in the cache that is proven enough, and only pushed fetches feed it', () => {
    const { simulation, stats } = run(400);
    expect(simulation.result().families).toEqual(['circuit', 'buffer']);
    expect(stats()).toMatchObject({
      ...SOUND,
      cellsDropped: 0n,
      unguaranteedFrames: 0,
      ownRuleFrames: stats().fallbackFrames,
    });
    expect(stats().headPeakCells).toBeGreaterThan(60);
    expect(stats().headMarginCells).toBeGreaterThanOrEqual(0);
  });

  test.each([false, true])(
    'with no speedup, cells leave in the next frame and no read misses (whole blocks %s)',
    (wholeBlocks) => {
      const steady = { 'emulator.traffic.load': 0.5, 'emulator.traffic.framesPerMatrix': 1000 };
      const { stats } = run(100, {
        ...steady,
        'board.speedup': 1,
        'control.buffer.wholeBlocks': wholeBlocks,
      });
      expect(stats()).toMatchObject({ ...SOUND, cellsDropped: 0n });
      expect(stats().meanDelayFrames).toBeLessThan(1.1);
    },
  );

  test('with whole blocks, a head cache of one block is enough', () => {
    const { stats } = run(200, { 'control.buffer.wholeBlocks': true, 'board.buffer.head': '4KiB' });
    expect(stats()).toMatchObject({ ...SOUND, headPeakCells: 8, cellsDropped: 0n, unguaranteedFrames: 0 });
  });

  test.each([
    ['per-port', false, 2],
    ['per-input', true, 0],
    ['simultaneous', false, 2],
  ])(
    'with %s switching, whole blocks %s and a lead-in of %i, every cell keeps its lag of 2T + H',
    (switching, wholeBlocks, leadInSlots) => {
      const changes = {
        'board.buffer': RIG_CARDS,
        'board.circuit.switching': switching,
        'board.circuit.tableDepth': switching === 'simultaneous' ? 20 : 10,
        'control.buffer.wholeBlocks': wholeBlocks,
        'control.circuit.guaranteedLoad': '70%',
        'emulator.traffic.load': 0.7,
        'emulator.baud': 2e6,
        'emulator.bankSize': '1KiB',
      };
      const { simulation, stats } = run(200, changes, 'circuit-per-port.yaml', { followCells: true });
      expect(simulation.controller.commissioned.info.buffer.leadInSlots).toBe(leadInSlots);
      expect(stats()).toMatchObject({
        ...SOUND,
        unguaranteedFrames: 0,
        mostLagSlots: stats().promisedLagSlots,
      });
    },
  );

  test.each([false, true])(
    'missed frames and restarts cause no miss, and the pushed plans resume (whole blocks %s)',
    (wholeBlocks) => {
      const { simulation, stats } = run(500, {
        'emulator.faults.corruptOneIn': 4000,
        'control.buffer.wholeBlocks': wholeBlocks,
      });
      expect(stats().fallbackFrames).toBeGreaterThan(20);
      simulation.emulator.faults = {};
      simulation.restartController();
      simulation.run(15);
      const { ownRuleFrames } = stats();
      simulation.run(100);
      expect(stats()).toMatchObject({ ...SOUND, ownRuleFrames });
    },
  );

  test('a card that skips a fetch is caught, with its frame and slot', () => {
    const { stats, alarms } = run(40, {
      'emulator.faults.buffer': { kind: 'skip-fetch', slot: 20 * 97_656 },
    });
    expect(stats()).toMatchObject({ violations: 1, headMisses: 1 });
    expect(alarms().find(({ id }) => id === 'buffer-failure').message).toMatch(
      /misses, the first in slot \d+ of frame 20, on card 0/,
    );
  });
});

describe('sharing the memory', () => {
  // Every input sends most of its traffic to output 0, and a little to each of the others.
  const hot = (limits) =>
    run(300, {
      'emulator.traffic.file': '../examples/hot-output.csv',
      'emulator.traffic.load': 6,
      'board.ports': 8,
      ...limits,
    });
  const levelsOf = ({ simulation }) => [...simulation.emulator.board.fabric.queues.cells];
  const memoryCells = Math.floor(1e9 / 512);

  test('with no limits, a hot output takes the whole memory and the other queues lose cells', () => {
    const rig = hot({ 'control.buffer.limits': 'none' });
    expect(levelsOf(rig)[0] / memoryCells).toBeGreaterThan(0.95);
    expect(rig.stats().droppedAtMemory).toBeGreaterThan(0);
  });

  test('cards that announce a limit table get planned limits, which lose least of a small memory', () => {
    const small = {
      'board.buffer.memory': '25MB',
      'board.buffer.limitTable': true,
      'emulator.traffic.load': 3,
    };
    const [planned, ...others] = [undefined, 'dynamic', 'static'].map((rule) =>
      hot({ ...small, 'control.buffer.limits': rule }),
    );
    expect(planned.simulation.controller.commissioned.info.buffer.limits).toBe('planned');
    expect(planned.stats()).toMatchObject(SOUND);
    for (const other of others) expect(planned.stats().lossPercent).toBeLessThan(other.stats().lossPercent);
  });

  test.each([
    [{ 'control.buffer.freeMultiple': 1 }, 1 / 2],
    [{ 'control.buffer.freeMultiple': 3 }, 3 / 4],
    [{ 'control.buffer.limits': 'static', 'control.buffer.queueLimit': '200MB' }, 1 / 5],
  ])('with %j it settles at its share, and only it loses cells', (limits, share) => {
    const rig = hot(limits);
    // The inputs take turns at the output, so any one of them may just have been served.
    const hotLevels = levelsOf(rig).filter((_, queue) => queue % 8 === 0);
    expect(mean(hotLevels) / memoryCells).toBeCloseTo(share, 1);
    expect(rig.stats()).toMatchObject({ ...SOUND, droppedAtMemory: 0, droppedAtTail: 0 });
    expect(rig.stats().droppedAtLimit / Number(rig.stats().cellsDropped)).toBeCloseTo(1, 1);
  });
});

test.each([
  [
    { 'board.buffer.head': '59KiB' },
    'needs board.buffer.head: 60KiB (4KiB with control.buffer.wholeBlocks: true)',
  ],
  [{ 'board.buffer.tail': '56KiB' }, 'needs board.buffer.tail: 57.9kB'],
  [
    { 'board.buffer.memory': '150MB', 'control.circuit.guaranteedLoad': '100%' },
    'one queue may have to hold 100MB',
  ],
  [{ 'control.buffer.limits': 'planned' }, 'the cards take no limit table'],
  [{ 'board.circuit.tableDepth': 64 }, 'no room for refills'],
  [{ 'board.buffer.dramAccess': '2us' }, 'board.buffer.dramAccess: takes 10 slots'],
  [{ 'board.buffer.block': '1000B' }, 'board.buffer.block: must be a whole number of cells'],
  [{ 'board.circuit.planes': 2 }, 'needs a circuit fabric of one plane'],
])('%j is refused', (changes, message) => {
  expect(() => run(10, changes)).toThrow(message);
});
