// This family's part of the library.
export { designDelayLine, type DelayLine, type DelayLineOptions } from './library.js';
export type { DelayLineRun, DelayLineTraffic } from './problems.js';
