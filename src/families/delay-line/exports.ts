// This family's part of the library.
import './solutions.js';

export { designDelayLine, type DelayLine, type DelayLineOptions } from './library.js';
export type { DelayLineRun, DelayLineTraffic } from './problems.js';
