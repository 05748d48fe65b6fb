import { LIU_XU_SINGH, TOWLES_DALLY, WU_YEUNG, WU_YEUNG_WANG } from '#dist/contract/sources.js';
import type { ProvenPlanner } from '#dist/families/circuit/planners/bounds.js';
import { published, scheduleSpeedup } from '#dist/families/circuit/sizing/frame.js';
import { makespanOf } from '#dist/families/circuit/timeline.js';
import { createPlanner, permSum, sizeFrame, sparseSkewed, splitDemand, type Schedule } from '#dist/index.js';
import { mean, quantile, sum } from '#dist/kernels/arrays.js';
import { toRows } from '#dist/kernels/matrix.js';
import { largestWhere } from '#dist/kernels/search.js';
import { checked } from '../support/checked.js';
import { percent, range } from '../support/report.js';
import { between, differs, paper, unjudged, withinShare, type Judge, type Row } from './verdicts.js';

export function reproduceCircuit(): void {
  paper(TOWLES_DALLY, worstCases, averageCases);
  paper(WU_YEUNG_WANG, (row) => {
    row(
      'srf schedule speedup, 64 ports, K = 128 / 112',
      '1.75 / 2',
      [128, 112].map((count) => scheduleSpeedup('srf', 64, count)),
      { judge: withinShare(0.001) },
    );
    const { designs } = sizeFrame({ ports: 4, reconfigSlots: 3, batchSlots: 28 });
    const speedups = ['double', 'adaptive', 'srf'].map(
      (id) => designs.find(({ algorithm }) => algorithm === id)?.speedup ?? NaN,
    );
    row('speedup of double / adaptive / srf', '14 / 8.4 / 7', speedups, {
      judge: withinShare(0.001),
      note: 'N = 4, T = 28 and δ = 3 are inferred',
    });
  });
  paper(WU_YEUNG, (row) => {
    row('min schedule speedup, 950 ports', '42.25', [scheduleSpeedup('min', 950)]);
    row('qlef schedule speedup, 950 ports', '21.33', [scheduleSpeedup('qlef', 950)], {
      judge: differs([22.32]),
      note: 'the printed sum omits the first weight, which can be T',
    });
  });
  paper(LIU_XU_SINGH, parallelSwitches);
}

function worstCases(row: Row): void {
  const fabric = { ports: 128, reconfigSlots: 200 };
  const table = (['exact', 'min', 'double', 'list'] as const).map((id) => published(id, fabric, 1));
  const leastBatches = table.map(({ configurations }) => configurations * fabric.reconfigSlots);
  const leastDelaysMs = leastBatches.map((slots) => 2 * slots * 50e-6);
  row(
    'K of exact / min / double / list; 128 ports, δ = 200',
    '16,130 / 128 / 256 / 256',
    table.map(({ configurations }) => configurations),
  );
  row(
    'least speedup',
    '1 / 44 / 2 / 2',
    table.map(({ leastSpeedup }) => leastSpeedup),
    { judge: withinShare(0.001), note: `min's tight bound is ${scheduleSpeedup('min', 128)}` },
  );
  row('least batch', '3,226,000 / 25,600 / 51,200 / 51,200', leastBatches);
  row('least delay in ms, 50 ns slots', '320 / 2.5 / 5 / 5', leastDelaysMs, {
    judge: withinShare(0.03),
    note: 'printed to one or two figures',
  });
  row("double's delay advantage over exact", '128', [leastDelaysMs[0] / leastDelaysMs[2]], {
    judge: differs([63]),
    note: "the paper's own delays give this",
  });

  const speedup = (id: ProvenPlanner, batch: number): number => published(id, fabric, batch).speedup;
  const lastBatchFor = (loser: ProvenPlanner, winner: ProvenPlanner): number =>
    largestWhere(1e9, (batch) => speedup(loser, batch) <= speedup(winner, batch));
  const crossover = lastBatchFor('min', 'double');
  row('batch above which exact beats double', '6,400,000', [lastBatchFor('double', 'exact')], {
    judge: withinShare(0.01),
    note: 'printed to two figures',
  });
  row('batch / speedup where double overtakes min', '53,200 / 54.4', [crossover, speedup('min', crossover)], {
    judge: differs([52_419, 86]),
    note: 'the printed pair fits a bound near 28, not 44',
    digits: 1,
  });
}

function averageCases(row: Row): void {
  // The paper gives words. "Near" is taken as within 15%, and "far below" as under a quarter. No schedule beats 1.
  const near = (speedup: number): [number, number] => [Math.max(1, 0.85 * speedup), 1.15 * speedup];
  const sizes = [32, 64, 128];
  const claims: [string, string, Judge][] = [
    ['double-star', 'near 1.5', between(near(1.5))],
    ['list', 'near 1, then about 1.5 from 90 ports', between(near(1), near(1), near(1.5))],
    ['gopal', 'near 1', between(near(1))],
    [
      'min-star',
      'far below its bound',
      between(...sizes.map((ports): [number, number] => [1, scheduleSpeedup('min', ports) / 4])),
    ],
    ['qlef', 'not given', unjudged],
  ];
  for (const [algorithm, claim, judge] of claims) {
    const speedups = sizes.map((ports) => {
      const options = { ports, reconfigSlots: 0, switching: 'per-port' as const, algorithm };
      const planner = createPlanner(options);
      const demands = range(20, 1).map((seed) => permSum({ ports, slots: 1024, seed }));
      return mean(demands.map((demand) => checked(demand, planner.plan(demand), options).makespan / 1024));
    });
    row(`${algorithm} mean schedule speedup on perm-sum, 32 / 64 / 128 ports`, claim, speedups, { judge });
  }
}

function parallelSwitches(row: Row): void {
  const epochSlots = 1_000_000;
  const demands = range(100, 1).map((seed) => sparseSkewed({ seed }));
  const planAll = (split: string, planes: number, setupShare: number): Schedule[] => {
    const options = {
      ports: 100,
      planes,
      reconfigSlots: setupShare * epochSlots,
      switching: 'per-input' as const,
      algorithm: `${split}+bff`,
    };
    const planner = createPlanner(options);
    return demands.map((demand) => checked(demand, planner.plan(demand), options));
  };
  const overall = (schedules: Schedule[]): number =>
    mean(schedules.map(({ makespan }) => makespan)) / epochSlots;

  const less = planAll('less', 4, 0.01);
  const perPlane =
    mean(less.flatMap(({ planes }) => planes.map((plane) => makespanOf([plane], 0)))) / epochSlots;
  row('naive makespan in epochs, 4 planes, δ = 0.01', '0.4270', [overall(planAll('naive-split', 4, 0.01))], {
    judge: withinShare(0.01),
    digits: 4,
  });
  row('less makespan, overall / mean of the planes', '0.4516 / 0.4192', [overall(less), perPlane], {
    judge: differs([0.417, 0.401], 0.02),
    note: 'shorter than published',
    digits: 4,
  });
  for (const [setupShare, claim, stated] of [
    [0.04, '59', 47],
    [0.08, '74', 53],
  ] as const) {
    const gain = overall(planAll('naive-split', 8, setupShare)) / overall(planAll('less', 8, setupShare));
    row(`less against naive, 8 planes, δ = ${setupShare}: % shorter`, claim, [100 * (1 - 1 / gain)], {
      judge: differs([stated], 0.05),
      note: `naive is ${percent(gain - 1, 0)} longer, which may be what the paper means`,
      digits: 0,
    });
  }
  for (const [planes, claim, stated] of [
    [4, '5.00 / 7.36', [1.64, 2.97]],
    [8, '4.01 / 5.61', [1.99, 3.07]],
  ] as const) {
    const counts = demands.map((demand) =>
      splitDemand(toRows(100, demand), { planes }).map((part) => sum(part.flat().map(Math.sign))),
    );
    const nmads = counts.map(
      (parts) => mean(parts.map((count) => Math.abs(count - mean(parts)))) / mean(parts),
    );
    row(
      `NMAD of the parts' entries in %, mean / 95th percentile, ${planes} planes`,
      claim,
      [100 * mean(nmads), 100 * quantile(nmads, 0.95)],
      { judge: differs(stated, 0.2), note: 'more even than published' },
    );
  }
}
