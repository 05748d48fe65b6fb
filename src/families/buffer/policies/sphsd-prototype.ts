import { MUTTER } from '../../../contract/sources.js';
import { count, type Parameters } from '../../../machines/setup.js';
import { polledBlocks, sphsdLatencySlots } from '../bounds.js';
import { defineDesign, QUEUES, type Pattern } from '../design.js';
import { PIPELINE_BLOCKS, PROTOTYPE_GAUGES, READ_PIPELINE_CLOCKS } from '../logic/prototype-shape.js';
import { tester } from '../logic/prototype-tester.js';
import { PrototypeLogic } from '../logic/prototype.js';
import { searchPolled, searchResult } from '../logic/striped/search.js';
import { ETHERNET } from '../sizing/rates.js';

/**
 * F holds only while every block passes through the tail memory. A short-cut of an unfinished block moves its
 * flow's rotation on for free, and in any stretch of clocks each flow can do that once more than it has paid
 * for with words. So a flow adds (k − 1)/2 + 1 blocks at most, and the phases of the polls another (k − 1)/2.
 */
function safeTailBlocks({ queues, drams }: Parameters): number {
  return Math.floor(((queues + 1) * (drams - 1)) / 2) + queues;
}

function leastLatencySlots({ queues, drams }: Parameters): number {
  return queues * (drams - 1) + drams + READ_PIPELINE_CLOCKS;
}

/** A DRAM's blocks land k clocks apart, and none sooner than k + 2 clocks after its request. */
function safeHeadBlocksPerDram({ drams, latencySlots }: Parameters): number {
  return Math.max(1, Math.floor((latencySlots - READ_PIPELINE_CLOCKS) / drams));
}

/** A full word in every clock from `firstSlot`, to the first `flows` in turn, each requested at once or never. */
function fullWords(
  flows: (parameters: Parameters) => number,
  firstSlot: number,
  isRequested: boolean,
): Pattern<PrototypeLogic> {
  return (parameters, logic) => (slot, stimulus) => {
    if (slot < firstSlot) return;
    const flow = (stimulus.arrival = (slot - firstSlot) % flows(parameters));
    stimulus.arrivalUnits = stimulus.requestUnits = parameters.wordBytes;
    if (isRequested && logic.accepts(flow, parameters.wordBytes)) stimulus.request = flow;
  };
}

const ethernetLengths = (): [number, number] => [ETHERNET.minPacketBytes, ETHERNET.maxPacketBytes];

export const sphsdPrototype = defineDesign<PrototypeLogic>({
  id: 'sphsd-prototype',
  summary: 'The semi-parallel buffer clock by clock, as built on an FPGA: packets in, cells out',
  guarantee: 'a word in and a cell out every clock, at a constant latency',
  source: MUTTER,
  parameters: [
    QUEUES,
    count('drams', 'k, the DRAMs or banks', 1, 1024),
    count('wordBytes', 'w, the bus word, which is also the block and the cell', 1, 4096),
    count(
      'latencySlots',
      'the clocks from a request to its cell, with the 2 of the pipeline',
      1,
      2 ** 30,
      ({ queues, drams }) => sphsdLatencySlots(queues, drams) + READ_PIPELINE_CLOCKS,
    ),
    count('tailBlocks', 'the tail memory, in full blocks', 0, 2 ** 30, safeTailBlocks),
    count('headBlocksPerDram', "each DRAM's part of the head buffer", 0, 2 ** 30, safeHeadBlocksPerDram),
    count(
      'dramBlocks',
      "each DRAM's capacity, past which words are refused",
      1,
      2 ** 30,
      ({ queues }) => 8 * queues,
    ),
  ],
  gauges: PROTOTYPE_GAUGES,
  faults: ['skip-fetch', 'bank-conflict', 'swap-blocks'],
  sample: { queues: 5, drams: 4, wordBytes: 8 },
  patterns: {
    random: tester(({ wordBytes }) => [1, 3 * wordBytes], 'cell'),
    'tester-cell': tester(ethernetLengths, 'cell'),
    'tester-backlog': tester(ethernetLengths, 'backlog'),
    '65-byte': tester(({ wordBytes }) => [wordBytes + 1, wordBytes + 1], 'cell'),
    // In both, the first block or request reaches its queue one clock after its DRAM's poll.
    'round-robin': fullWords(({ queues }) => queues, 0, false),
    'round-robin-requests': fullWords(({ queues }) => queues, 1, true),
    'single-flow': fullWords(() => 1, 0, true),
  },
  bounds: (parameters) => [
    { parameter: 'latencySlots', gauge: 'readSlots', safe: leastLatencySlots(parameters), isProven: true },
    { parameter: 'tailBlocks', gauge: 'tailBlocks', safe: safeTailBlocks(parameters), isProven: true },
    {
      parameter: 'headBlocksPerDram',
      gauge: 'headBlocksPerDram',
      safe: safeHeadBlocksPerDram(parameters),
      isProven: true,
    },
  ],
  worstCases(parameters) {
    const { queues, drams, latencySlots, dramBlocks } = parameters;
    const slots = 2 * (queues * drams + latencySlots);
    const tailPeak = polledBlocks(queues, drams);
    // The tail reaches its peak only if the DRAMs take two rotations of every flow without a refusal.
    const fillsTail = tailPeak > 0 && dramBlocks >= 2 * queues;
    return [
      ...(fillsTail
        ? [{ pattern: 'round-robin', slots, parameter: 'tailBlocks', gauge: 'tailBlocks', peak: tailPeak }]
        : []),
      {
        pattern: 'round-robin-requests',
        slots,
        parameter: 'latencySlots',
        gauge: 'readSlots',
        peak: leastLatencySlots(parameters),
      },
      {
        pattern: 'single-flow',
        slots,
        parameter: 'headBlocksPerDram',
        gauge: 'headBlocksPerDram',
        peak: safeHeadBlocksPerDram(parameters),
      },
    ];
  },
  rules: ({ queues, drams, wordBytes, latencySlots, tailBlocks, headBlocksPerDram }) => ({
    queues,
    blockUnits: wordBytes,
    banks: drams,
    accessSlots: drams,
    separatePorts: true,
    tailUnits: queues * (wordBytes - 1) + (tailBlocks + PIPELINE_BLOCKS) * wordBytes,
    headUnits: drams * headBlocksPerDram * wordBytes,
    leastLatencySlots: latencySlots,
    mostLatencySlots: latencySlots,
    mayAnswerShort: true,
  }),
  // The aggregation memory is doubled for its second read port, and the free-list cache holds a block.
  sramBytes: ({ queues, drams, wordBytes, tailBlocks, headBlocksPerDram }) =>
    (2 * queues + tailBlocks + 1 + drams * headBlocksPerDram) * wordBytes,
  create: (parameters, meters) => new PrototypeLogic(parameters, meters),
  // Of its request queues, which set the latency.
  search({ queues, drams, wordBytes }) {
    const { slots } = searchPolled(queues, drams);
    return searchResult(
      { readSlots: { ...slots, peak: slots.peak + READ_PIPELINE_CLOCKS } },
      wordBytes,
      true,
    );
  },
});
