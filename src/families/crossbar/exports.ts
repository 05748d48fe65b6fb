// This family's part of the library.
import './solutions.js';

export {
  runCrossbar,
  traceCrossbar,
  type CellJourney,
  type CrossbarRun,
  type CrossbarRunOptions,
} from './runs.js';
export type { WeightedMatching } from './policies/bvn.js';
export { decompose, type RatesQuestion } from './problems.js';
export { Reservations, type Admission, type Reservation, type TableOptions } from './reservations.js';
export { sizeCrossbar, type CrossbarAnswer, type CrossbarQuestion } from './sizing.js';
