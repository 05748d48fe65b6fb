import { expect, test } from 'vitest';
import { CellPipeline } from '../../../contract/cell-pipeline.js';
import { UnmetError } from '../../../kernels/errors.js';
import { permutationArrivals } from '../problems.js';
import { emulateBatches } from './batch-emulation.js';
import { sizeFrame } from './frame.js';

const fabric = { ports: 6, reconfigSlots: 2, batchSlots: 90 };
const arrivals = permutationArrivals(6, 8 * 90, 11);

test.each(sizeFrame({ ...fabric, switching: 'per-input' }).designs)(
  'at exactly the speedup that sizing gives, $algorithm delays every cell by 2T + H',
  ({ algorithm, configurations, dataSlots }) => {
    const speedup = `${dataSlots}/${90 - 2 * configurations}`;
    const result = emulateBatches(
      { ...fabric, planningSlots: 100, algorithm, configurations, speedup },
      arrivals,
    );
    expect(result.departureSlots).toEqual(arrivals.map(({ slot }) => slot + 4 * 90));
    expect(result).toMatchObject({
      departedCells: arrivals.length,
      reorderedCells: 0,
      leastLagSlots: 360,
      mostLagSlots: 360,
    });
    expect(result.peakInputCells).toBeLessThanOrEqual(4 * 90);
    expect(result.peakOutputCells).toBeLessThanOrEqual(2 * 90);
    expect(result.longestCrossingSlots).toBeLessThanOrEqual(90);
  },
);

test('too little speedup, and a batch that is not admissible, are reported', () => {
  expect(() => emulateBatches({ ...fabric, speedup: 1 }, arrivals)).toThrow(UnmetError);
  const crowded = Array.from({ length: 91 }, (_, index) => ({
    slot: index >> 1,
    input: index % 2,
    output: 0,
  }));
  expect(() => emulateBatches({ ...fabric, speedup: 9 }, crowded)).toThrow('not admissible');
});

test('a cell that crosses late shows in the lag', () => {
  const pipeline = new CellPipeline(2, 4);
  pipeline.arrive(0, 1, 0);
  for (let slot = 0; slot < 10; slot++) {
    if (slot === 7) pipeline.cross(0, 1, 1);
    pipeline.playOut(slot);
  }
  expect(pipeline.figures.mostLagSlots).toBe(7);
});
