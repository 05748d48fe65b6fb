// This family's part of the library.
import './solutions.js';

export { runFairFrame, type FairFrameOptions, type FairFrameRun } from './runs.js';
export {
  joinSwitch,
  matchOnMesh,
  scheduleTree,
  sizeFairFrame,
  sizeMeshRows,
  type BusAnswer,
  type BusQuestion,
  type MeshMatch,
  type MeshMatchQuestion,
  type RowsQuestion,
  type TreeAnswer,
  type TreeQuestion,
} from './library.js';
export type { PpsAnswer, PpsQuestion } from './policies/pps-sizing.js';
