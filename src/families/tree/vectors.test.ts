import { expect, test } from 'vitest';
import { upTo } from '../testing/numbering.js';
import { vectorsOf } from '../testing/vectors.js';
import { FrameChecker } from './checker-frames.js';
import { clearSnapshot } from './clearance.js';
import { joinSwitch, matchOnMesh, runMeshPrimitives, scheduleTree } from './library.js';
import { DirectHalving } from './logic/halving.js';
import { MeshHalving } from './logic/mesh-halving.js';
import { burstChances } from './patterns.js';
import { nestingIds } from './policies/cst-well-nested.js';
import { SYMBOL_TABLE } from './policies/cst-width1.js';
import { leastFrameShare, mostPps, outputsTouched } from './policies/pps-sizing.js';
import { runFairFrame } from './runs.js';

const { vector, untested } = vectorsOf('tree');

// `npm run reproduce` has the larger switches.
for (let table = 1; table <= 17; table++) {
  vector(
    `ff-table-2.${table}`,
    ({ pps, meanBurst, load, slots, profile }, { percentSeeing, tolerancePoints, compareColumns }) => {
      const { percentFinding } = runFairFrame({
        ports: 16,
        pps,
        meanBurst: meanBurst ?? undefined,
        load,
        slots,
        profile,
        check: false,
      });
      const errors = upTo(compareColumns).map((column) =>
        Math.abs(percentFinding[column] - percentSeeing[16][column]),
      );
      expect(Math.max(...errors)).toBeLessThanOrEqual(tolerancePoints);
    },
  );
}

vector('ff-mean-delay', ({ sentPerSlot }, { meanDelay }) => {
  const checker = new FrameChecker({ ports: 3, pps: 1, frameRounds: 4, speedup: 1, topUp: true });
  for (const count of sentPerSlot) for (const port of upTo(count)) checker.arrive(0, port, port);
  sentPerSlot.forEach((count, at) => {
    checker.connect(at + 1, [upTo(3)]);
    for (const port of upTo(count)) checker.depart(at + 1, port, port, 0);
  });
  expect([checker.violation, checker.meanDelaySlots]).toEqual([undefined, meanDelay]);
});

for (const id of ['ff-clearance', 'ff-clearance-pps3']) {
  vector(id, ({ matrix, pps }, { optimalRounds, maximalAtMost }) => {
    for (const matcher of ['maximum', 'maximal', 'rmesh-matching']) {
      const { fewestMatchings, mostIfMaximal, matchings } = clearSnapshot({ snapshot: matrix, pps, matcher });
      expect([fewestMatchings, mostIfMaximal]).toEqual([optimalRounds, maximalAtMost]);
      expect(matchings.length).toBeGreaterThanOrEqual(optimalRounds);
      expect(matchings.length).toBeLessThanOrEqual(maximalAtMost);
    }
  });
}

vector('pps-threshold', ({ nOverT }, { maxPps }) => expect(mostPps(nOverT)).toBeCloseTo(maxPps, 3));

vector('pps-min-frame', ({ g }, { minFrameOverN }) =>
  g.forEach((each, at) => expect(leastFrameShare(each)).toBeCloseTo(minFrameOverN[at], 3)),
);

vector('pps-distinct', ({ n, packets }, { approx, exact }) => {
  expect(outputsTouched(n, packets)).toEqual({
    exact: expect.closeTo(exact, 2),
    approximate: expect.closeTo(approx, 2),
  });
});

vector('onoff-parameters', ({ meanBurst, load }, { p, q }) => {
  meanBurst.forEach((burst, at) =>
    expect(burstChances(load, burst)).toEqual({
      ends: expect.closeTo(p[at], 3),
      starts: expect.closeTo(q[at], 3),
    }),
  );
});

vector('rmesh-prefix', ({ bits }, { prefixSums, nextActive }) => {
  expect(runMeshPrimitives({ bits })).toMatchObject({
    prefixSums,
    nextActive: nextActive.map((next) => next ?? -1),
    steps: 2,
  });
});

for (const id of ['rmesh-full4', 'rmesh-cycle-path', 'rmesh-odd5']) {
  vector(id, ({ rows }, { afterHalve, leaders, matching, outerIterations }) => {
    for (const Engine of [DirectHalving, MeshHalving]) {
      const active = Uint8Array.from(rows.join(''));
      expect(new Engine(rows.length).halve(active)).toEqual(
        leaders.map(([row, column]) => row * rows.length + column),
      );
      expect(active.join('')).toBe(afterHalve.join(''));
    }
    for (const engine of ['direct', 'mesh', 'mesh-of-trees']) {
      const { outputs, iterations } = matchOnMesh({ requests: rows, engine });
      expect([[...outputs.entries()].filter(([, output]) => output >= 0), iterations]).toEqual([
        matching,
        outerIterations,
      ]);
    }
  });
}

for (const id of ['cst-fig-4.2', 'cst-greedy-not-optimal', 'cst-fig-4.2-nested', 'cst-nested-16']) {
  vector(id, ({ n, pairs, flags }, wanted) => {
    const { width, rounds } = scheduleTree({
      leaves: n,
      pairs,
      flags,
      algorithm: flags ? 'cst-well-nested' : 'cst-general',
    });
    expect([width, rounds.map((round) => round.pairs), rounds[0].switches]).toEqual([
      wanted.width,
      wanted.rounds,
      wanted.firstRoundConfig,
    ]);
    for (const end of flags ? [0, 1] : [])
      expect(wanted.pairs.map((pair) => nestingIds([...flags])[pair[end]])).toEqual(wanted.ids);
  });
}

vector('cst-table-4.1', (_, { table }) => {
  expect(SYMBOL_TABLE).toEqual(
    Object.fromEntries(Object.entries(table).map(([key, { up, config }]) => [key, [up, config.join(' ')]])),
  );
});

function expectOneRound(question, { error, config }) {
  if (error) expect(() => scheduleTree(question)).toThrow(error);
  else expect(scheduleTree(question).rounds.map(({ switches }) => switches)).toEqual([config]);
}

for (const flags of ['sdsnnnnd', 'ssdnnsdd', 'nsndsnnd', 'snndsnnnndsnnndn'])
  vector(`cst-w1-${flags}`, (input, wanted) => expectOneRound({ ...input, algorithm: 'cst-width1' }, wanted));

for (const id of ['cst-fig-4.4', 'cst-table-4.3-erratum', 'cst-multicast-both-ways', 'cst-multicast-wide'])
  vector(id, ({ n, multicasts }, wanted) => expectOneRound({ leaves: n, multicasts }, wanted));

for (const id of ['fat-example-5.2.1', 'fat-eviction', 'fat-leading-destination', 'fat-not-optimal'])
  vector(id, (input, { pairs, waiting, optimum }) =>
    expect(joinSwitch(input)).toMatchObject({ pairs, waiting, optimum }),
  );

test('every vector has a test', () => {
  expect(untested()).toEqual([]);
});
