import { MUTTER } from '../../../../contract/sources.js';
import { InputError } from '../../../../kernels/errors.js';
import { count, type Parameters, type ParameterSpec } from '../../../../machines/setup.js';
import { polledBlocksPerDram } from '../../bounds.js';
import type { TraceRules } from '../../checker.js';
import type { BufferDesign, SizeBound, WorstCase } from '../../design.js';
import type { BufferMeters } from '../../meters.js';
import { DRAM_BLOCKS, filling, GEOMETRY, MOST_SIZE } from './geometry.js';
import {
  echoed,
  oneOver,
  randomTraffic,
  roundRobin,
  singleFlow,
  unrequested,
  type Line,
  type StripedBuffer,
} from './patterns.js';
import { StripedStore, type BlockTaker } from './striped-store.js';

// What PHSD has with or without in-order matching. Its unit is the block, since it gathers nothing.

export const PHSD_PARAMETERS: readonly ParameterSpec[] = [
  ...GEOMETRY,
  count(
    'accessSlots',
    'kmin, the slots that a DRAM takes for one read and one write',
    1,
    1024,
    ({ drams }) => drams,
  ),
  count('dramQueueBlocks', "the size of each DRAM's own tail", 0, MOST_SIZE, ({ queues, drams }) =>
    polledBlocksPerDram(queues, drams),
  ),
  DRAM_BLOCKS,
];

function lineOf({ queues, drams }: Parameters): Line {
  return { queues, drams, blockUnits: 1, slotUnits: 1 };
}

export const PHSD_COMMON: Pick<
  BufferDesign<StripedBuffer>,
  'source' | 'sample' | 'patterns' | 'validate' | 'sramBytes'
> = {
  source: MUTTER,
  sample: { queues: 4, drams: 4 },
  patterns: {
    random: randomTraffic(lineOf),
    'round-robin': echoed(lineOf, roundRobin),
    'round-robin-arrivals': unrequested(lineOf, roundRobin),
    'single-flow': echoed(lineOf, singleFlow),
    '65-byte': echoed(lineOf, oneOver),
  },
  validate({ drams, accessSlots }) {
    if (drams < accessSlots)
      throw new InputError(`drams is ${drams}, but the line rate needs at least accessSlots, ${accessSlots}`);
  },
  sramBytes: ({ drams, dramQueueBlocks, blockBytes }) => drams * dramQueueBlocks * blockBytes,
};

export function phsdTailBound({ queues, drams }: Parameters): SizeBound {
  const safe = polledBlocksPerDram(queues, drams);
  return { parameter: 'dramQueueBlocks', safe, gauge: 'dramQueueBlocks', isProven: true };
}

/** Round-robin sends DRAM 0 a block of every flow in Q slots, in which it has one turn in `accessSlots`. */
export function phsdTailWorstCases({ queues, drams, accessSlots }: Parameters): WorstCase[] {
  const peak = polledBlocksPerDram(queues, accessSlots);
  return filling('round-robin-arrivals', 2 * (queues + 1) * drams, 'dramQueueBlocks', peak);
}

export function phsdRules(parameters: Parameters, mostWaitSlots: number): TraceRules {
  const { queues, drams, accessSlots, dramQueueBlocks } = parameters;
  return {
    queues,
    blockUnits: 1,
    banks: drams,
    accessSlots,
    separatePorts: true,
    tailUnits: drams * dramQueueBlocks,
    headUnits: 0,
    leastLatencySlots: accessSlots,
    mostLatencySlots: mostWaitSlots + accessSlots,
  };
}

export function phsdStore(parameters: Parameters, taker: BlockTaker, meters: BufferMeters): StripedStore {
  const { queues, drams, accessSlots, dramQueueBlocks, dramBlocks } = parameters;
  const tailBlocks = drams * dramQueueBlocks;
  return new StripedStore(
    { queues, drams, blockUnits: 1, accessSlots, tailBlocks, dramQueueBlocks },
    dramBlocks,
    taker,
    meters,
  );
}
