import { afterEach, expect, test, vi } from 'vitest';
import { Decider } from '../controller/decider.js';
import { FrameLoop } from '../controller/frame-loop.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

afterEach(() => vi.restoreAllMocks());

/** Planning takes a time for each configuration. Returns how many of the last 100 frames fell back. */
function runWith({ entryUs, stallFrames = 0, isToldTheTime = true }) {
  const { decide } = Decider.prototype;
  let planUs = 0;
  let stallUs = 0;
  const spy = vi.spyOn(Decider.prototype, 'decide').mockImplementation(function (job) {
    const verdict = decide.call(this, isToldTheTime ? job : { ...job, lastPlanShare: 0 });
    [planUs, stallUs] = [stallUs + entryUs * verdict.figures.tableEntries, 0];
    return verdict;
  });
  const changes = {
    'board.ports': 32,
    'control.leadFrames': 3,
    'board.queue': '100GB',
    'emulator.traffic.framesPerMatrix': 20,
  };
  const simulation = new Simulation(boardConfig('circuit-window.yaml', changes), { planUs: () => planUs });
  simulation.run(30);
  stallUs = 3000 * stallFrames;
  simulation.run(stallFrames + 200);
  const before = simulation.result().stats.fallbackFrames;
  simulation.run(100);
  spy.mockRestore();
  const { stats } = simulation.result();
  expect(stats.violations).toBe(0);
  return { fallbackFrames: stats.fallbackFrames - before, stats, alarms: simulation.controller.alarms() };
}

test('the backlog of a long stall does not keep planning too slow for ever', () => {
  const stalled = { entryUs: 300, stallFrames: 100 };
  const [untold, told] = [false, true].map(
    (isToldTheTime) => runWith({ ...stalled, isToldTheTime }).fallbackFrames,
  );
  expect(told).toBeLessThan(Math.min(40, untold / 3));
});

test('a host that is quick again gets its whole table back', () => {
  let planUs = 4000;
  const simulation = new Simulation(boardConfig('circuit-window.yaml', { 'board.ports': 16 }), {
    planUs: () => planUs,
  });
  simulation.run(40);
  expect(simulation.result().stats.tableEntries).toBe(2);
  planUs = 500;
  simulation.run(800);
  expect(simulation.result().stats.tableEntries).toBeGreaterThan(8);
  expect(simulation.controller.alarms()).toEqual([]);
});

test('a host that is always too slow for the whole demand still keeps the backlog small, and says so', () => {
  const { stats, alarms } = runWith({ entryUs: 600 });
  expect(stats.cellsQueued).toBeLessThan(stats.cellsOffered / 20n);
  expect(alarms).toContainEqual({
    id: 'guarantee-off',
    message: expect.stringContaining('longer than a frame'),
  });
});

test('a stall that the lead can absorb costs no frame', () => {
  const plans = [];
  const simulation = new Simulation(boardConfig('circuit-window.yaml', { 'board.ports': 8 }), {
    planUs: () => plans.pop() ?? 500,
  });
  simulation.run(30);
  const { fallbackFrames } = simulation.result().stats;
  plans.push(3.2 * 3000);
  simulation.run(30);
  expect(simulation.result().stats).toMatchObject({ fallbackFrames, reportsSkipped: 0, violations: 0 });
});

test('with lead to spare, a lost report costs no frame either', () => {
  const simulation = new Simulation(boardConfig('circuit-window.yaml', { 'board.ports': 8 }));
  simulation.run(30);
  const { fallbackFrames } = simulation.result().stats;
  const { onReport } = FrameLoop.prototype;
  vi.spyOn(FrameLoop.prototype, 'onReport').mockImplementation(function (report) {
    if (report.status.frame % 10 > 1) onReport.call(this, report);
  });
  simulation.run(50);
  expect(simulation.result().stats).toMatchObject({ fallbackFrames, violations: 0, cellsDropped: 0n });
});
