import type { Stats } from '../../controller/controller.js';
import { listing } from '../../kernels/text.js';

const HEADLINES = [
  'lossPercent',
  'offeredGbps',
  'deliveredGbps',
  'meanDelayMilliseconds',
  'meanDelayFrames',
  'longestWaitFrames',
  'provenLoadPercent',
  'frames',
  'fallbackFrames',
  'unguaranteedFrames',
  'cellsOffered',
  'cellsDelivered',
  'cellsDropped',
  'cellsQueued',
  'violations',
  'epoch',
  'cards',
  'recoveries',
  'recoveryMicroseconds',
  'fabricSteps',
  'fabricRounds',
  'blockedConnections',
  'reservations',
  'pps',
  'measuredPps',
  'ppsRegime',
  'nonConformingShare',
];

/** The counters that say whether a loop is well, and any others asked for. */
export function statsText(stats: Stats, more: readonly string[]): string {
  const names = [...HEADLINES, ...more].filter((name) => name in stats);
  return listing(Object.fromEntries(names.map((name) => [name, stats[name]])));
}

export const TIMINGS = [
  'planner',
  'planMicroseconds',
  'planP99Microseconds',
  'pushMicroseconds',
  'leastMarginMicroseconds',
];
