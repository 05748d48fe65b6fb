// The sizes and the machine that cfds and cfds-renaming share.
import { InputError } from '../../../../kernels/errors.js';
import type { Parameters } from '../../../../machines/setup.js';
import { cfdsSizes, ecqfHeadUnits, ecqfLookaheadSlots, type CfdsSizes } from '../../bounds.js';
import type { BufferMeters } from '../../meters.js';
import { SCHEDULER_GAUGES } from './bank-scheduler.js';
import { BankedDram } from './banked-dram.js';
import { EarliestCriticalFirst, ECQF_GAUGES } from './refill-policy.js';
import { bufferGauges, WholeBuffer } from './whole-buffer.js';

export const CFDS_GAUGES = [...bufferGauges('Cells'), ...ECQF_GAUGES, ...SCHEDULER_GAUGES];

export function sizesOf({ queues, fullBlockCells, blockCells, banks }: Parameters): CfdsSizes {
  if (fullBlockCells % blockCells !== 0)
    throw new InputError(`blockCells ${blockCells} must divide fullBlockCells ${fullBlockCells}`);
  if (banks % (fullBlockCells / blockCells) !== 0)
    throw new InputError(
      `banks must be a multiple of the ${fullBlockCells / blockCells} in a group, not ${banks}`,
    );
  return cfdsSizes(queues, fullBlockCells, blockCells, banks);
}

export const safeRegister = (parameters: Parameters): number => sizesOf(parameters).registerLength;
export const safeLookahead = ({ queues, blockCells }: Parameters): number =>
  ecqfLookaheadSlots(queues, blockCells);

/** A fetch waits for a step, crosses the register, is skipped, and is read. The policy has allowed b slots for that. */
export function safeLatency(parameters: Parameters): number {
  const { fullBlockCells, blockCells, registerLength } = parameters;
  const slotsOf = (steps: number): number => Math.ceil((steps * blockCells) / 2);
  const registerSlots = slotsOf(registerLength - 1 + sizesOf(parameters).mostSkips);
  return Math.max(0, slotsOf(1) - 1 + registerSlots + Math.ceil(fullBlockCells / 2) - blockCells);
}

/** A cell that bypasses the DRAM reaches the head on the policy's time, and waits there for the whole latency. */
export function safeHead({ queues, blockCells, latencySlots }: Parameters): number {
  return ecqfHeadUnits(queues, blockCells) + latencySlots;
}

/** A block stays in the tail while its write is in the register. */
export function safeTail({ queues, blockCells, registerLength }: Parameters): number {
  return queues * (blockCells - 1) + blockCells * registerLength;
}

export function createCfds(parameters: Parameters, meters: BufferMeters): WholeBuffer {
  const { queues, fullBlockCells, blockCells, registerLength, lookaheadSlots } = parameters;
  const groupBanks = fullBlockCells / blockCells;
  const banks = {
    queues,
    streams: 2 * queues,
    groups: sizesOf(parameters).groups,
    groupBanks,
    registerLength,
  };
  const geometry = {
    queues,
    blockUnits: blockCells,
    queueUnits: blockCells - 1,
    lookaheadSlots,
    delaySlots: lookaheadSlots + parameters.latencySlots,
    headUnits: parameters.headCells,
    tailUnits: parameters.tailCells,
    safeTailUnits: safeTail(parameters),
    dramBlocks: parameters.dramBlocks,
    mostReadsInFlight: groupBanks + 2,
  };
  return new WholeBuffer(
    meters,
    geometry,
    new EarliestCriticalFirst(meters, geometry, CFDS_GAUGES.indexOf('refillSlots')),
    (store) => new BankedDram(meters, store, banks, CFDS_GAUGES.indexOf('registerDepth')),
  );
}
