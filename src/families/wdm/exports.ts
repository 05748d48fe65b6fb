// This family's part of the library.
import './solutions.js';

export { checkWdmRates, type Admissibility, type AdmissibilityQuestion } from './admissibility.js';
export { switchChip, type SwitchingQuestion, type SwitchingRun } from './chip/bursts.js';
export { routeChip, type ChipQuestion, type ChipRouting } from './chip/routing.js';
export { runWdm, traceWdm, type WdmRun, type WdmRunOptions } from './runs.js';
export { sizeWdm, type WdmAnswer, type WdmQuestion } from './sizing.js';
