import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SWITCHING_MODES } from '../../../../contract/schedule.js';
import {
  holds,
  largestLineSum,
  matrices,
  permutations,
  sparse,
  total,
  transpose,
} from '../../../../kernels/testing/matrices.js';
import { checkDisjoint } from '../../checker-guarantees.js';
import { checkSplit, checkStable } from '../../testing/oracles.js';
import { algorithmsFor, findPolicy } from '../algorithms.js';
import { qlefShares } from '../bounds.js';
import { splitDemand, stableLinks } from '../one-step.js';
import { createPlanner, toSetup } from '../planner.js';
import { checkSchedule } from '../verify.js';
import { arrangeResidues } from './srf.js';

const setups = fc.constantFrom(0, 1, 7, 300);

function planChecked(rows, options) {
  const all = { ports: rows.length, ...options };
  const schedule = createPlanner(all).plan(rows);
  expect(checkSchedule(rows, schedule, all)).toEqual([]);
  return schedule;
}

const rawConfigurations = (id, rows, options) =>
  findPolicy(id).create(toSetup({ ports: rows.length, reconfigSlots: 0, ...options }))(sparse(rows))
    .configurations;

describe.each(algorithmsFor({ planes: 1, switching: 'per-input' }))('%s', (algorithm) => {
  const modes = fc.constantFrom(
    ...SWITCHING_MODES.filter((switching) => algorithmsFor({ planes: 1, switching }).includes(algorithm)),
  );

  test('covers any demand within its proven bound', () => {
    holds(
      [matrices(12, 2 ** 30), setups, modes],
      (rows, reconfigSlots, switching) => {
        const { makespan, lowerBound } = planChecked(rows, { algorithm, reconfigSlots, switching });
        if (switching !== 'per-input') expect(makespan).toBeGreaterThanOrEqual(lowerBound);
      },
      120,
    );
  });

  test('is sound on several planes, in a frame and beside a packet switch', () => {
    const options = fc.record(
      {
        reconfigSlots: setups,
        switching: modes,
        planes: fc.integer({ min: 1, max: 5 }),
        frameSlots: fc.integer({ min: 1, max: 1500 }),
        packetRate: fc.constantFrom(0.1, '2/3', 3),
      },
      { requiredKeys: ['reconfigSlots', 'switching'] },
    );
    holds([matrices(8), options], (rows, chosen) => void planChecked(rows, { algorithm, ...chosen }), 120);
  });

  test('gives the same schedule however often its planner has been used', () => {
    const options = { ports: 7, reconfigSlots: 3, planes: 2, switching: 'per-input', algorithm };
    const planner = createPlanner(options);
    holds(
      [matrices(7, 1000, 7)],
      (rows) => void expect(planner.plan(rows)).toEqual(createPlanner(options).plan(rows)),
      25,
    );
  });
});

test('the guaranteed planners meet their bounds on every admissible 2 × 2 matrix with T = 6', () => {
  for (let code = 0; code < 7 ** 4; code++) {
    const [a, b, c, d] = [...code.toString(7).padStart(4, '0')].map(Number);
    const rows = [
      [a, b],
      [c, d],
    ];
    if (largestLineSum(rows) > 6) continue;
    for (const algorithm of ['exact', 'min', 'qlef', 'double', 'adaptive', 'srf'])
      planChecked(rows, { algorithm, reconfigSlots: 1, batchSlots: 6 });
  }
});

test('adaptive and srf keep to any K that they are given', () => {
  holds(
    [matrices(11), fc.integer({ min: 2, max: 40 }), fc.constantFrom('adaptive', 'srf')],
    (rows, extra, algorithm) => {
      planChecked(rows, { algorithm, reconfigSlots: 1, configurations: rows.length + extra });
    },
  );
});

test('exact wastes no slot of the busiest line, and double* is never longer than double', () => {
  holds([matrices(10)], (rows) => {
    const length = (algorithm) => planChecked(rows, { algorithm, reconfigSlots: 0 }).makespan;
    expect(length('exact')).toBe(largestLineSum(rows));
    expect(length('double*')).toBeLessThanOrEqual(length('double'));
  });
});

/** Harmonic weights put many entries near each threshold, which is what strains MIN and QLEF. */
function strainingMatrix(ports, seed) {
  const rows = Array.from({ length: ports }, () => new Array(ports).fill(0));
  const orders = fc.sample(fc.shuffledSubarray([...rows.keys()], { minLength: ports }), {
    seed,
    numRuns: 24,
    unbiased: true,
  });
  orders.forEach((outputs, rank) =>
    outputs.forEach((output, input) => (rows[input][output] += Math.floor(5040 / (rank + 1)))),
  );
  return rows;
}

test.each(['min', 'min-star', 'qlef', 'gopal'])('%s uses exactly N full, disjoint configurations', (id) => {
  for (const ports of [1, 2, 3, 9, 32, 33, 90]) {
    const rows = strainingMatrix(ports, ports);
    const list = rawConfigurations(id, rows);
    expect([list.length, checkDisjoint(list)]).toEqual([ports, []]);
    planChecked(rows, { algorithm: id, reconfigSlots: 1 });
  }
});

test("each of qlef's configurations keeps to its own share of the batch", () => {
  for (const ports of [5, 16, 41]) {
    const rows = strainingMatrix(ports, 1);
    rawConfigurations('qlef', rows).forEach(({ slots }, index) =>
      expect(slots * qlefShares(ports)[index]).toBeLessThanOrEqual(largestLineSum(rows)),
    );
  }
});

test("qlef's closed form equals the minimum that it solves", () => {
  for (let ports = 3; ports <= 200; ports++) {
    const searched = Array.from({ length: Math.ceil(ports / 2) - 1 }, (_, n) =>
      Math.min(
        ...Array.from({ length: n + 1 }, (_, d) =>
          Math.max(Math.ceil((n - d) / 2) + 1, Math.ceil(((ports - 2 * n) * d + d * d) / (ports - 1))),
        ),
      ),
    );
    expect(qlefShares(ports).slice(0, searched.length)).toEqual(searched);
  }
});

test("srf leaves at most half of a line's large residues in light configurations", () => {
  holds([matrices(10, 1).filter((rows) => rows.length % 2 === 0)], (marks) => {
    const { heavy, light } = arrangeResidues(marks.length, Uint8Array.from(marks.flat()));
    expect(checkDisjoint([...heavy, ...light].map((outputs) => ({ outputs })))).toEqual([]);
    const lightMarks = marks.map((row, input) =>
      row.map((mark, output) => (light.some((outputs) => outputs[input] === output) ? mark : 0)),
    );
    const [all, inLight] = [marks, lightMarks].map((rows) => [...rows, ...transpose(rows)].map(total));
    inLight.forEach((count, line) => expect(count).toBeLessThanOrEqual(Math.ceil(all[line] / 2)));
  });
});

test('list never leaves a task waiting while both its ports are idle', () => {
  holds(
    [matrices(6, 12), fc.nat(3)],
    (rows, reconfigSlots) => {
      const { circuits = [] } = planChecked(rows, { algorithm: 'list', reconfigSlots, switching: 'per-port' })
        .planes[0];
      for (const task of circuits) {
        const rivals = circuits.filter(({ input, output }) => input === task.input || output === task.output);
        for (let slot = 0; slot < task.start - reconfigSlots; slot++) {
          expect(
            rivals.some(({ start, slots }) => start - reconfigSlots <= slot && slot < start + slots),
          ).toBe(true);
        }
      }
    },
    60,
  );
});

describe('eclipse', () => {
  const cellsFor = (rows, outputs, slots) =>
    total(outputs.map((output, input) => Math.min(slots, rows[input][output] ?? 0)));

  test('picks the length that trying every value would', () => {
    holds(
      [matrices(5, 60), fc.constantFrom(1, 7, 300)],
      (rows, reconfigSlots) => {
        const left = rows.map((row) => [...row]);
        for (const { slots, outputs } of planChecked(rows, { algorithm: 'eclipse', reconfigSlots }).planes[0]
          .configurations) {
          const most = (length) =>
            Math.max(...permutations(rows.length).map((each) => cellsFor(left, each, length)));
          const rate = (length) => most(length) / (length + reconfigSlots);
          const [best] = [...new Set(left.flat().filter(Boolean))].sort((a, b) => rate(b) - rate(a) || a - b);
          expect([slots, cellsFor(left, outputs, slots)]).toEqual([best, most(best)]);
          outputs.forEach(
            (output, input) =>
              output >= 0 && (left[input][output] = Math.max(0, left[input][output] - slots)),
          );
        }
      },
      40,
    );
  });

  function mostServed(rows, room, choices) {
    if (choices.length === 0) return 0;
    const [outputs, ...rest] = choices;
    let most = mostServed(rows, room, rest);
    for (let slots = 1; slots < room; slots++) {
      const left = rows.map((row, input) =>
        row.map((cells, output) => (outputs[input] === output ? Math.max(0, cells - slots) : cells)),
      );
      most = Math.max(most, cellsFor(rows, outputs, slots) + mostServed(left, room - slots - 1, rest));
    }
    return most;
  }

  test('and auto serve at least its share of the true optimum at 3 ports', () => {
    holds(
      [matrices(3, 9, 3), fc.integer({ min: 3, max: 10 })],
      (rows, frameSlots) => {
        const optimum = mostServed(rows, frameSlots, permutations(3));
        for (const algorithm of ['eclipse', 'auto']) {
          const { served } = planChecked(rows, { algorithm, reconfigSlots: 1, frameSlots });
          expect(served).toBeLessThanOrEqual(optimum);
          expect(served).toBeGreaterThanOrEqual((1 - 2 / frameSlots) * (1 - 1 / Math.E) * optimum);
        }
      },
      40,
    );
  });
});

describe.each(['less', 'less-lp'])('%s', (algorithm) => {
  test('splits evenly and sparsely', () => {
    holds([matrices(12, 2 ** 30), fc.integer({ min: 1, max: 9 }), fc.nat()], (rows, planes, seed) => {
      const parts = splitDemand(rows, { planes, algorithm, seed }).map((part) =>
        Float64Array.from(part.flat()),
      );
      expect(checkSplit(rows.length, Float64Array.from(rows.flat()), parts)).toEqual([]);
    });
  });

  test('shares only entries that form no cycle', () => {
    holds([matrices(12), fc.nat()], (rows, seed) => {
      const [first, second] = splitDemand(rows, { planes: 2, algorithm, seed });
      const parent = new Map();
      const root = (line) => (parent.has(line) ? root(parent.get(line)) : line);
      first.forEach((row, input) =>
        row.forEach((cells, output) => {
          if (cells === 0 || second[input][output] === 0) return;
          expect(root(input)).not.toBe(root(~output));
          parent.set(root(input), root(~output));
        }),
      );
    });
  });
});

test('naive-split gives every plane the same share of every entry, to one cell', () => {
  holds([matrices(6), fc.integer({ min: 1, max: 7 })], (rows, planes) => {
    const parts = splitDemand(rows, { planes, algorithm: 'naive-split' }).map((part) => part.flat());
    rows.flat().forEach((cells, pair) => {
      const shares = parts.map((part) => part[pair]);
      expect([total(shares), Math.max(...shares)]).toEqual([cells, Math.ceil(cells / planes)]);
    });
  });
});

test('stable-match leaves no blocking pair', () => {
  holds([matrices(9), fc.integer({ min: 1, max: 4 })], (ages, links) => {
    expect(checkStable(ages, stableLinks(ages, links), links)).toEqual([]);
  });
});

test('hybrid-stop stops at the first slot at which the packet switch can have carried the rest', () => {
  holds([matrices(5, 60), fc.nat(9)], (rows, reconfigSlots) => {
    const options = { algorithm: 'lef', reconfigSlots, packetRate: '1/5' };
    const { makespan, unserved } = planChecked(rows, options);
    expect(unserved).toBe(0);
    if (makespan > 1)
      expect(planChecked(rows, { ...options, frameSlots: makespan - 1 }).unserved).toBeGreaterThan(0);
  });
});
