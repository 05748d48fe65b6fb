// Measures one port count for scale.ts, and prints the result as JSON.
import { createPlanner, sparseSkewed } from '#dist/index.js';
import { mean, quantile } from '#dist/kernels/arrays.js';
import type { ScalePoint } from '../scale.js';
import { EPOCH_SLOTS } from './checked.js';
import { range } from './report.js';

const [ports, firstSeed] = process.argv.slice(2).map(Number);
const planner = createPlanner({ ports, reconfigSlots: EPOCH_SLOTS / 100 });
const runs = range(Math.max(60, Math.floor(40_000 / ports)), firstSeed).map((seed) => {
  const demand = sparseSkewed({ ports, epochCells: EPOCH_SLOTS, seed });
  const startMs = performance.now();
  const { makespan, lowerBound } = planner.plan(demand);
  return { milliseconds: performance.now() - startMs, overBound: makespan / lowerBound };
});
const warm = runs.slice(runs.length / 2).map(({ milliseconds }) => milliseconds);
const point: ScalePoint = {
  medianMs: quantile(warm, 0.5),
  p99Ms: quantile(warm, 0.99),
  overBound: mean(runs.map(({ overBound }) => overBound)),
  peakMegabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
};
console.log(JSON.stringify(point));
