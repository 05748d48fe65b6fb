import { readFileSync } from 'node:fs';
import { ROY } from '#dist/contract/sources.js';
import { joinBuses, mostBuses } from '#dist/families/tree/policies/fat-tree-switch.js';
import { leastFrameShare } from '#dist/families/tree/policies/pps-sizing.js';
import { runFairFrame, type FairFrameOptions } from '#dist/families/tree/runs.js';
import { heading, percent, range, startTable, verdict } from '../support/report.js';

interface OccupancyTable {
  id: string;
  input: { pps: number; meanBurst: number | null; n: number[] };
  expect: { percentSeeing: Record<number, number[]>; tolerancePoints: number; compareColumns: number };
}

const run = (options: FairFrameOptions): ReturnType<typeof runFairFrame> =>
  runFairFrame({ ...options, check: false });

function occupancy(): void {
  heading(`${ROY}: Tables 2.1 to 2.17, the percentage of arrivals that find an empty queue`);
  console.log(
    'These need a speedup of 2, which the text does not state. The last column is the same run with a speedup of 1.\n',
  );
  const { cases } = JSON.parse(readFileSync('vectors/tree.json', 'utf8')) as { cases: OccupancyTable[] };
  const row = startTable(
    'table',
    'mean burst',
    'pps',
    'ports',
    'published',
    'measured',
    'worst of six columns',
    'allowed',
    'within',
    'speedup 1',
  );
  for (const { id, input, expect } of cases.filter((each) => each.id.startsWith('ff-table'))) {
    const { pps, meanBurst } = input;
    for (const ports of input.n) {
      const options: FairFrameOptions = {
        ports,
        pps,
        meanBurst: meanBurst ?? undefined,
        profile: 'published',
      };
      const [published, measured] = [expect.percentSeeing[ports], run(options).percentFinding];
      const worst = Math.max(
        ...range(expect.compareColumns).map((column) => Math.abs(measured[column] - published[column])),
      );
      const slower = ports === 16 ? run({ ...options, speedup: 1 }).percentFinding[0] : '';
      row(
        id.slice(9),
        meanBurst ?? 'Poisson',
        pps,
        ports,
        published[0],
        measured[0],
        worst.toFixed(2),
        expect.tolerancePoints,
        verdict(worst <= expect.tolerancePoints),
        slower,
      );
    }
  }
}

function sweeps(): void {
  heading('Mean delay in slots, and loss. Roy plots these and gives no numbers');
  const delayOf = (options: FairFrameOptions): string => run(options).meanDelaySlots?.toFixed(1) ?? '';
  const delays = startTable('profile', 'ports', 'pps 1', 'pps 2', 'pps 3', 'pps 5');
  for (const profile of ['published', 'plain'] as const) {
    for (const ports of [16, 52, 100])
      delays(profile, ports, ...[1, 2, 3, 5].map((pps) => delayOf({ ports, pps, profile })));
  }
  console.log();
  const base = { ports: 32, pps: 2, profile: 'published' } as const;
  const row = startTable('32 ports, pps 2', '1', '2', '3', '4', '5');
  row('delay, by rounds in a frame', ...range(5, 1).map((frameRounds) => delayOf({ ...base, frameRounds })));
  row(
    'loss, by cells in a queue',
    ...range(5, 1)
      .map((queueCells) => run({ ...base, queueCells }))
      .map(({ drops, arrivals }) => percent(drops / arrivals)),
  );
  const divisor = 1 / leastFrameShare(2);
  console.log(
    `\nWith pps 2 and no speedup, a frame needs N/1.26 rounds as published, and N/${divisor.toFixed(3)} here: ${verdict(Math.abs(divisor - 1.26) < 0.01)}.`,
  );
}

function greedyGap(): void {
  heading(
    'The fat-tree switch on 8 columns with no straight bus: cases in which the greedy method falls short',
  );
  const row = startTable('rows', 'of 6,561');
  for (const rows of [1, 2, 3]) {
    const short = range(3 ** 8).filter((code) => {
      const [sources, ready] = [1, 2].map((digit) =>
        range(8).filter((column) => Math.floor(code / 3 ** column) % 3 === digit),
      );
      return joinBuses(8, rows, sources, ready).length < mostBuses(8, rows, sources, ready);
    });
    row(rows, percent(short.length / 3 ** 8, 1));
  }
}

export const TREE_FIGURES = [occupancy, sweeps, greedyGap];
