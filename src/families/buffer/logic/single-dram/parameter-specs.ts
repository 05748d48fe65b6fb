import type { Parameters, ParameterSpec } from '../../../../machines/setup.js';

export const BLOCK_BYTES: ParameterSpec = {
  name: 'blockBytes',
  meaning: 'b, the bytes of one DRAM access',
  least: 1,
  most: 2 ** 16,
};

export const BLOCK_CELLS: ParameterSpec = {
  ...BLOCK_BYTES,
  name: 'blockCells',
  meaning: 'the cells of one DRAM access',
};

export const CELL_BYTES: ParameterSpec = {
  name: 'cellBytes',
  meaning: 'the bytes of one cell',
  least: 1,
  most: 2 ** 16,
  byDefault: () => 64,
};

/** The size of a memory or a delay line. */
export function size(
  name: string,
  meaning: string,
  byDefault: (earlier: Parameters) => number,
): ParameterSpec {
  return { name, meaning, least: 0, most: 2 ** 31 - 1, byDefault };
}

/** One of some words, by default the first. */
export function choice(name: string, meaning: string, choices: readonly string[]): ParameterSpec {
  return { name, meaning, least: 0, most: choices.length - 1, choices, byDefault: () => 0 };
}

export const DRAM_BLOCKS = size('dramBlocks', 'the blocks that the DRAM holds', ({ queues, banks = 1 }) =>
  Math.max(1024, 32 * queues, 32 * banks),
);
