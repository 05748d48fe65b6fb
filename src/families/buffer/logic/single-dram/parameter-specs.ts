import { count, type Parameters, type ParameterSpec } from '../../../../machines/setup.js';

export const BLOCK_BYTES = count('blockBytes', 'b, the bytes of one DRAM access', 1, 2 ** 16);

export const BLOCK_CELLS: ParameterSpec = {
  ...BLOCK_BYTES,
  name: 'blockCells',
  meaning: 'the cells of one DRAM access',
};

export const CELL_BYTES = count('cellBytes', 'the bytes of one cell', 1, 2 ** 16, 64);

/** The size of a memory or a delay line. */
export function size(
  name: string,
  meaning: string,
  byDefault: (earlier: Parameters) => number,
): ParameterSpec {
  return { name, meaning, least: 0, most: 2 ** 31 - 1, byDefault };
}

export const DRAM_BLOCKS = size('dramBlocks', 'the blocks that the DRAM holds', ({ queues, banks = 1 }) =>
  Math.max(1024, 32 * queues, 32 * banks),
);
