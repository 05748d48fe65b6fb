import { MUTTER } from '../../../../contract/sources.js';
import { count, type Parameters } from '../../../../machines/setup.js';
import { polledBlocks, sphsdLatencySlots } from '../../bounds.js';
import type { BufferDesign } from '../../design.js';
import { DRAM_BLOCKS, filling, GEOMETRY, MOST_SIZE } from './geometry.js';
import {
  echoed,
  oneOver,
  p1,
  partlyRead,
  randomTraffic,
  requested,
  roundRobin,
  singleFlow,
  type Line,
} from './patterns.js';
import { SPHSD_GAUGES, type IssueRule } from './requester.js';
import { SphsdLogic } from './sphsd.js';

/** What sets one SPHSD head apart from the other. */
export interface SphsdHead {
  readonly rule: IssueRule;
  readonly isProven: boolean;
  /** The most that it holds when requests are for whole blocks. Each flow may add one that is partly read. */
  wholeBlocks(parameters: Parameters): number;
  /** The patterns that reach that, without and with the partly read blocks, where they are known. */
  worstPatterns(parameters: Parameters): { whole: string; partlyRead: string } | undefined;
}

function lineOf({ queues, drams, blockBytes }: Parameters): Line {
  return { queues, drams, blockUnits: blockBytes, slotUnits: blockBytes };
}

function safeLatency({ queues, drams }: Parameters): number {
  return sphsdLatencySlots(queues, drams);
}

/**
 * A tail alone needs F full blocks. But a short-cut that closes an unfinished block moves its flow's rotation on
 * without an arrival, and every flow can be one block ahead in that way.
 */
function safeTail({ queues, drams }: Parameters): number {
  return polledBlocks(queues, drams) + queues;
}

/** All that the two whole SPHSD buffers have in common. */
export function sphsdDesign(head: SphsdHead): Omit<BufferDesign<SphsdLogic>, 'id' | 'summary' | 'guarantee'> {
  const safeHead = (parameters: Parameters): number => head.wholeBlocks(parameters) + parameters.queues;
  return {
    source: MUTTER,
    parameters: [
      ...GEOMETRY,
      count('latencySlots', 'from a request to its delivery', 1, MOST_SIZE, safeLatency),
      count(
        'tailBlocks',
        'full blocks that the tail can hold, beside one unfinished block a flow',
        0,
        MOST_SIZE,
        safeTail,
      ),
      count('headBlocks', 'the size of the head', 0, MOST_SIZE, safeHead),
      DRAM_BLOCKS,
    ],
    gauges: SPHSD_GAUGES,
    faults: ['skip-fetch', 'bank-conflict', 'swap-blocks'],
    sample: { queues: 6, drams: 4, blockBytes: 8 },
    patterns: {
      random: randomTraffic(lineOf),
      'round-robin': echoed(lineOf, roundRobin),
      'single-flow': echoed(lineOf, singleFlow),
      '65-byte': echoed(lineOf, oneOver),
      P1: requested(lineOf, p1),
      'partly-read': requested(lineOf, partlyRead),
    },
    bounds: (parameters) => [
      { parameter: 'latencySlots', safe: safeLatency(parameters), isProven: head.isProven },
      { parameter: 'tailBlocks', safe: safeTail(parameters), gauge: 'tailBlocks', isProven: true },
      { parameter: 'headBlocks', safe: safeHead(parameters), gauge: 'headBlocks', isProven: head.isProven },
    ],
    worstCases(parameters) {
      const { queues, drams, blockBytes, latencySlots } = parameters;
      const slots = 3 * latencySlots + (queues + 1) * drams;
      const tail = filling('round-robin', slots, 'tailBlocks', polledBlocks(queues, drams));
      const patterns = head.worstPatterns(parameters);
      if (!patterns) return tail;
      return [
        ...tail,
        ...filling(patterns.whole, slots, 'headBlocks', head.wholeBlocks(parameters)),
        ...(blockBytes > 1 ? filling(patterns.partlyRead, slots, 'headBlocks', safeHead(parameters)) : []),
      ];
    },
    rules: ({ queues, drams, blockBytes, tailBlocks, headBlocks, latencySlots }) => ({
      queues,
      blockUnits: blockBytes,
      banks: drams,
      accessSlots: drams,
      separatePorts: true,
      tailUnits: queues * (blockBytes - 1) + tailBlocks * blockBytes,
      headUnits: headBlocks * blockBytes,
      leastLatencySlots: latencySlots,
      mostLatencySlots: latencySlots,
    }),
    sramBytes: ({ queues, blockBytes, tailBlocks, headBlocks }) =>
      (queues + tailBlocks + headBlocks) * blockBytes,
    create: (parameters, meters) => new SphsdLogic(parameters, head.rule, meters),
  };
}
