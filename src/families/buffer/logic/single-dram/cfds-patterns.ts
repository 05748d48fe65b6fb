// The worst cases of a whole cfds buffer.
import type { Parameters } from '../../../../machines/setup.js';
import type { Pattern, WorstCase } from '../../design.js';
import { safeHead, safeLatency, safeLookahead, safeRegister, sizesOf } from './cfds-layout.js';
import { packetsInTurn, slotsToAlign } from './sequences.js';
import type { WholeBuffer } from './whole-buffer.js';

/** When the stages of `stream-round-robin` begin. */
function scheduleOf(parameters: Parameters): {
  groupQueues: number;
  stockBlocks: number;
  stockSlots: number;
  fetchSlot: number;
} {
  const { queues, fullBlockCells, blockCells, lookaheadSlots } = parameters;
  const groupQueues = Math.ceil(queues / sizesOf(parameters).groups);
  const groupBanks = fullBlockCells / blockCells;
  // Enough for the requests to lead by the lookahead, in whole rotations so that every stream is back at bank 0.
  const leadBlocks = Math.ceil(lookaheadSlots / (groupQueues * blockCells)) + 1;
  const stockBlocks = groupQueues * groupBanks * Math.ceil(leadBlocks / groupBanks);
  const stockSlots = groupQueues * (blockCells - 1) + stockBlocks * blockCells;
  const readySlot = stockSlots + blockCells * safeRegister(parameters) + fullBlockCells + lookaheadSlots;
  return { groupQueues, stockBlocks, stockSlots, fetchSlot: readySlot + slotsToAlign(readySlot, blockCells) };
}

/**
 * Round-robin over the write and read streams of the first group. Its queues are stocked, and then take and give a
 * block each in turn, timed so that writes and fetches alternate and each fetch has just missed a step.
 */
export const streamRoundRobin: Pattern<WholeBuffer> = (parameters, buffer) => {
  const { blockCells, lookaheadSlots } = parameters;
  const { groups } = sizesOf(parameters);
  const { groupQueues, stockSlots, fetchSlot } = scheduleOf(parameters);
  const inTurn = packetsInTurn(groupQueues, blockCells);
  const headSlots = groupQueues * (blockCells - 1);
  // With blocks of one cell both steps are in one slot, and the fetch takes the first.
  const arrivalSlot = blockCells > 1 ? fetchSlot - blockCells : fetchSlot;
  const requestSlot = fetchSlot + 1 - lookaheadSlots;
  return (slot, stimulus) => {
    if (slot < headSlots) stimulus.arrival = groups * (slot % groupQueues);
    else if (slot < stockSlots) stimulus.arrival = groups * inTurn(slot - headSlots);
    else if (slot >= arrivalSlot) stimulus.arrival = groups * inTurn(slot - arrivalSlot);
    const queue = slot < requestSlot ? -1 : groups * inTurn(slot - requestSlot);
    if (queue >= 0 && buffer.backlogOf(queue) > 0) stimulus.request = queue;
  };
};

/** Round-robin from empty, with each cell requested as it arrives, so that every one goes round the DRAM. */
export const bypass: Pattern<WholeBuffer> =
  ({ queues }) =>
  (slot, stimulus) => {
    stimulus.arrival = stimulus.request = slot % queues;
  };

/** They are timed for the least lookahead, and need room in the first group for their stock. */
export function cfdsWorstCases(parameters: Parameters): WorstCase[] {
  const { fullBlockCells, blockCells, registerLength, lookaheadSlots, latencySlots, dramBlocks } = parameters;
  if (lookaheadSlots !== safeLookahead(parameters)) return [];
  const { groupQueues, stockBlocks, fetchSlot } = scheduleOf(parameters);
  const delaySlots = lookaheadSlots + latencySlots;
  const [head, register] = [safeHead(parameters), safeRegister(parameters)];
  const cases: WorstCase[] = [];
  if (head > 0)
    cases.push({
      pattern: 'bypass',
      slots: 4 * delaySlots,
      parameter: 'headCells',
      gauge: 'headCells',
      peak: head,
    });
  const groupBlocks = Math.floor(dramBlocks / sizesOf(parameters).groups);
  if (register === 1 || groupBlocks < stockBlocks + registerLength + 2) return cases;
  const streams = {
    pattern: 'stream-round-robin',
    slots: fetchSlot + 4 * groupQueues * fullBlockCells + delaySlots,
  };
  cases.push({ ...streams, parameter: 'registerLength', gauge: 'registerDepth', peak: register });
  // Only then is the last stream of a round, which waits longest, one that reads.
  if (blockCells > 1) cases.push({ ...streams, parameter: 'latencySlots', peak: safeLatency(parameters) });
  return cases;
}
