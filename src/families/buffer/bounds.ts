// The closed forms that size each design. Q queues, blocks of b units, k DRAMs.

export function tailCacheUnits(queues: number, blockUnits: number): number {
  return queues * (blockUnits - 1) + 1;
}

/** For each queue of an MDQF head, or of a static tail. */
export function mdqfQueueUnits(queues: number, blockUnits: number): number {
  return Math.ceil(blockUnits * (3 + Math.log(queues)));
}

/** For each queue, before rounding. The published form holds only past a lookahead of three blocks. */
export function mdqfpQueueUnits(queues: number, blockUnits: number, lookaheadSlots: number): number {
  const ratio =
    lookaheadSlots <= 3 * blockUnits ? queues : (queues * blockUnits) / (lookaheadSlots - 2 * blockUnits);
  return blockUnits * (3 + Math.max(0, Math.log(ratio)));
}

export function ecqfHeadUnits(queues: number, blockUnits: number): number {
  return queues * (blockUnits - 1);
}

export function ecqfLookaheadSlots(queues: number, blockUnits: number): number {
  return ecqfHeadUnits(queues, blockUnits) + 1;
}

export interface CfdsSizes {
  readonly groups: number;
  readonly mostSkips: number;
  readonly registerLength: number;
  readonly headCells: number;
  /** The latency register of the paper's equation 3, and the shorter one that suffices with two steps a block time. */
  readonly publishedLatencySlots: number;
  readonly latencySlots: number;
}

/** `blockCells` must divide `fullBlockCells`, and their ratio must divide `banks`. */
export function cfdsSizes(
  queues: number,
  fullBlockCells: number,
  blockCells: number,
  banks: number,
): CfdsSizes {
  const groupBanks = fullBlockCells / blockCells;
  const groups = banks / groupBanks;
  const mostSkips = (2 * Math.ceil(queues / groups) - 1) * (groupBanks - 1);
  return {
    groups,
    mostSkips,
    registerLength: mostSkips + 1,
    headCells: ecqfHeadUnits(queues, blockCells) + blockCells * mostSkips,
    publishedLatencySlots: 2 * blockCells * mostSkips,
    latencySlots: groupBanks === 1 ? 0 : blockCells * mostSkips + Math.ceil(fullBlockCells / 2) - blockCells,
  };
}

/** F: the most full blocks, or block requests, that wait in all when the DRAMs are polled in turn. */
export function polledBlocks(queues: number, drams: number): number {
  let [divisor, rest] = [queues - 1, drams];
  while (rest !== 0) [divisor, rest] = [rest, divisor % rest];
  return (queues * (drams - 1) + divisor - 1) / 2;
}

/** The most that wait for one DRAM. */
export function polledBlocksPerDram(queues: number, drams: number): number {
  return Math.ceil((queues * (drams - 1)) / drams);
}

/** The published Qk holds only while k ≤ Q. */
export function sphsdLatencySlots(queues: number, drams: number): number {
  return Math.max(queues * drams, queues * (drams - 1) + drams);
}
