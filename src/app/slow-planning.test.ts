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
  expect(runWith({ ...stalled, isToldTheTime: false }).fallbackFrames).toBeGreaterThan(90);
  expect(runWith(stalled).fallbackFrames).toBeLessThan(40);
});

test('with short frames, the backlog of a stall never gets the slow, careful plans of an overload', () => {
  function lapsesAfterStall(usualUs) {
    const spy = vi.spyOn(Decider.prototype, 'decide');
    const plans = [];
    const simulation = new Simulation(boardConfig('circuit-window.yaml', { 'board.ports': 16 }), {
      planUs: () => plans.pop() ?? usualUs,
    });
    simulation.run(40);
    spy.mockClear();
    plans.push(12 * 3000);
    simulation.run(60);
    const lapses = spy.mock.results.map(({ value }) => value.lapse);
    spy.mockRestore();
    expect(lapses.at(-1)).toBeUndefined();
    return [...new Set(lapses.filter(Boolean))];
  }
  expect(lapsesAfterStall(1000)).toEqual([expect.stringContaining('longer than a frame')]);
  expect(lapsesAfterStall(100)).toEqual([expect.stringContaining('does not fit the frame')]);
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
