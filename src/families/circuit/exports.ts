// This family's part of the library.
import './solutions.js';

export {
  emulateBatches,
  type BatchOptions,
  type BatchResult,
  type CellArrival,
} from './sizing/batch-emulation.js';
export { splitDemand, stableLinks, type SplitOptions } from './planners/one-step.js';
export { createPlanner, type Planner, type PlannerOptions } from './planners/planner.js';
export { sizeFrame, type FrameAnswer, type FrameDesign, type FrameQuestion } from './sizing/frame.js';
export { checkSchedule } from './planners/verify.js';

export { drawSchedule } from './drawing.js';
