import { isDeepStrictEqual } from 'node:util';
import { withTraffic } from '#dist/app/emulation.js';
import { Simulation } from '#dist/app/simulation.js';
import type { Stats } from '#dist/controller/controller.js';
import { boardWith } from './support/boards.js';
import { runLive } from './support/live-demo.js';
import { heading, percent, startTable, verdict } from './support/report.js';

const VIRTUAL_FRAMES = 100_000;
const START_UP_MS = 2000;
const DEMO_MS = 60_000;

export function benchVirtualLoop(seed: number): void {
  heading('100,000 frames in virtual time, twice with one seed');
  const row = startTable(
    'board',
    'cells offered',
    'dropped',
    'fallback frames',
    'violations',
    'lag, slots',
    'same twice',
    'frames a second',
    'target',
  );
  for (const [name, followCells] of [
    ['line-cards', false],
    ['circuit-per-port', true],
  ] as const) {
    const run = (): Stats => {
      const simulation = new Simulation(withTraffic(boardWith(name), { seed }), {
        followCells,
      });
      simulation.run(VIRTUAL_FRAMES);
      return simulation.result().stats;
    };
    const startMs = performance.now();
    const stats = run();
    const rate = Math.round((1000 * VIRTUAL_FRAMES) / (performance.now() - startMs));
    const isSame = isDeepStrictEqual(stats, run());
    const counts = [stats.cellsOffered, stats.cellsDropped, stats.fallbackFrames, stats.violations].map(
      BigInt,
    );
    const lag = followCells
      ? `${stats.leastLagSlots} to ${stats.mostLagSlots}; 2T + H is ${stats.promisedLagSlots}`
      : 'not followed';
    row(name, ...counts, lag, isSame ? 'yes' : 'no', rate, verdict(isSame && stats.violations === 0));
  }
}

export async function benchDemo(): Promise<void> {
  heading('The default demo for 60 s in real time');
  const run = await runLive('line-cards', {}, { startUpMs: START_UP_MS, runMs: DEMO_MS });
  if (!run) throw new Error('the daemon refused board-configs/line-cards.yaml');
  const { frames, fallbackFrames, first, last } = run;
  const row = startTable(
    'frames',
    'fallback',
    'fallback in start-up',
    'cells dropped',
    'violations',
    'plan µs',
    'push µs',
    'target',
  );
  const counts = [
    first.fallbackFrames,
    last.cellsDropped,
    last.violations,
    last.planMicroseconds,
    last.pushMicroseconds,
  ].map(Number);
  const isMet =
    fallbackFrames / frames < 0.005 &&
    last.cellsDropped === 0 &&
    last.violations === 0 &&
    last.headMisses === 0;
  row(frames, `${fallbackFrames} (${percent(fallbackFrames / frames)})`, ...counts, verdict(isMet));
}
