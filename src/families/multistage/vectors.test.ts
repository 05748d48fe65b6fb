import { expect, test } from 'vitest';
import { checkTable } from '../../kernels/checker-slot-table.js';
import { runComparators } from '../../kernels/comparators.js';
import { knockoutNetwork } from '../../kernels/knockout-network.js';
import { Random } from '../../kernels/random.js';
import { forEachPermutation, fromOne, upTo } from '../testing/numbering.js';
import { vectorsOf } from '../testing/vectors.js';
import { createRouter } from './fabrics.js';
import { createFabric } from './library.js';
import { leeHwangCarpinelli } from './policies/clos-rearrangeable.js';
import { isCircularUnimodal } from './policies/x2-2x.js';
import { solveSelector, solveThreePhase } from './problems.js';

const { vector, untested } = vectorsOf('multistage');
const benes = createFabric({ kind: 'benes', ports: 8 });
const inverse = (outputs) => outputs.map((_, port) => outputs.indexOf(port));

vector('clos-size', ({ n }, { ports, middleSwitches, crosspoints }) => {
  n.forEach((edgePorts, at) => {
    expect(createFabric({ kind: 'clos-strict', ports: ports[at] })).toMatchObject({
      options: { edgePorts, middles: middleSwitches[at] },
      size: { crosspoints: crosspoints[at] },
    });
  });
});

vector('lee-hwang-carpinelli', ({ m, k, frameMatrix }) => {
  const { rows, swaps } = leeHwangCarpinelli(frameMatrix, m);
  expect(
    checkTable(
      upTo(m).map((middle) => rows.map((row) => row[middle])),
      frameMatrix,
    ),
  ).toEqual([]);
  expect(swaps).toBeLessThanOrEqual((m * k * (k + 1)) / 2);
});

vector('benes-reversal', ({ perm }, { oneAnswer, another }) => {
  for (const stages of [oneAnswer, another, benes.route(fromOne(perm))[0].stages])
    expect(benes.check({ outputs: fromOne(perm), stages })).toEqual([]);
});

vector('benes-evaluate', ({ settings }, { perm }) => {
  expect(benes.check({ outputs: fromOne(perm), stages: settings })).toEqual([]);
});

vector('benes-shift', ({ perm }) => {
  expect(benes.check(benes.route(fromOne(perm))[0])).toEqual([]);
});

vector('fabric-sizes', ({ n }, wanted) => {
  n.forEach((ports, at) => {
    expect(createFabric({ kind: 'benes', ports }).size).toMatchObject({
      stages: wanted.benesStages[at],
      elements: wanted.benesSwitches[at],
    });
    expect(createFabric({ kind: 'banyan', ports }).size.elements).toBe(wanted.banyanSwitches[at]);
    expect(createFabric({ kind: 'batcher-banyan', ports }).size.elements).toBe(
      wanted.batcherBanyanElements[at],
    );
    const { sorter } = createRouter({ kind: 'batcher-banyan', ports });
    expect([sorter.length, sorter.flat().length]).toEqual([
      wanted.batcherStages[at],
      wanted.batcherComparators[at],
    ]);
    expect(createFabric({ kind: 'cantor', ports }).options.middles).toBe(wanted.cantorPlanes[at]);
  });
});

vector('banyan-conflict', ({ n, dest }, { conflictStage }) => {
  expect(() => createFabric({ kind: 'banyan', ports: n }).route(dest)).toThrow(
    `inputs 0 and 4 both need the link from outlet 0 of element 0 in stage ${conflictStage - 1}`,
  );
});

vector('banyan-census', ({ n }, wanted) => {
  const router = createRouter({ kind: 'banyan', ports: n });
  const found = { routablePermutations: 0, circularUnimodal: 0, circularUnimodalRoutable: 0 };
  forEachPermutation(n, (outputs) => {
    const [routes, isUnimodal] = [router.route(outputs).refusals.length === 0, isCircularUnimodal(outputs)];
    found.routablePermutations += routes;
    found.circularUnimodal += isUnimodal;
    found.circularUnimodalRoutable += routes && isUnimodal;
  });
  expect(found).toEqual(wanted);
});

vector('x2-circular-unimodal', ({ p, q, perm }, { stage1, stage2 }) => {
  expect(isCircularUnimodal(perm)).toBe(true);
  const [{ stages }] = createFabric({ kind: 'x2', ports: p * q, factors: [q, p] }).route(fromOne(perm));
  expect(stages.map((stage) => stage.map(inverse))).toEqual([stage1.map(fromOne), stage2.map(fromOne)]);
});

vector('2x-inverse', ({ p, q, perm }) => {
  expect(isCircularUnimodal(inverse(fromOne(perm)))).toBe(true);
  expect(createFabric({ kind: '2x', ports: p * q, factors: [p, q] }).route(fromOne(perm))).toHaveLength(1);
});

vector('concentrator-8-4', ({ n, keys }, { outputs }) => {
  expect(solveSelector('concentrator', { outputs: n, keys }).largest).toEqual(outputs);
});

vector('batcher-8', ({ n, dest }, { afterSorter }) => {
  const keys = dest.map((output) => output ?? Infinity);
  runComparators(createRouter({ kind: 'batcher-banyan', ports: n }).sorter, keys);
  expect(keys).toEqual(afterSorter.map((output) => output ?? Infinity));
  expect(createFabric({ kind: 'batcher-banyan', ports: n }).route(fromOne(dest))).toHaveLength(1);
});

vector('three-phase-4', ({ requests }, wanted) => {
  expect(solveThreePhase({ requests: fromOne(requests) })).toMatchObject({
    sortedInputs: fromOne(wanted.sortedInputs),
    purgedInputs: fromOne(wanted.purgedInputs),
    acknowledgements: { outputs: fromOne(wanted.ackFromLineToOutput) },
    rounds: [{ outputs: fromOne(wanted.matching) }],
  });
});

for (const id of ['fast-knockout-8-4', 'plain-knockout-8-4']) {
  vector(id, ({ inputs, L, fast }, { stateVectors, comparatorsPerStage }) => {
    const { classCounts, stages } = knockoutNetwork(inputs, L, fast);
    expect([classCounts, stages.map(({ length }) => length)]).toEqual([stateVectors, comparatorsPerStage]);
  });
}

vector('cantor-churn', ({ n, planes }, { everBlocks }) => {
  const blocks = (middles) => {
    const [router, random] = [createRouter({ kind: 'cantor', ports: n, middles }), new Random(1)];
    return upTo(20_000).some(() => {
      const [input, output] = [random.below(n), random.below(n)];
      if (random.below(4) === 0) router.release(input);
      return (
        router.outputs[input] < 0 &&
        !router.outputs.includes(output) &&
        router.connect(input, output) !== undefined
      );
    });
  };
  expect(planes.map(blocks)).toEqual(everBlocks);
});

test('every vector has a test', () => {
  expect(untested()).toEqual([]);
});
