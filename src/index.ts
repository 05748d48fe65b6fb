// The library. Everything here is kept working in later releases, so add to it with care.
export { InputError, UnmetError } from './kernels/errors.js';
export type { MatrixInput } from './kernels/matrix.js';
export { runBuffer, searchBuffer, traceBuffer } from './families/buffer/library.js';
export type { BufferRun, BufferRunOptions } from './families/buffer/runs.js';
export { runRenaming, type RenamingRun } from './families/buffer/policies/cfds-names.js';
export { runQueueMemory, type QueueMemoryRun } from './families/buffer/policies/linked-list-queues.js';
export { runParallelDram, type ParallelDramRun } from './families/buffer/policies/parallel-dram.js';
export {
  dimensionSphsd,
  type DimensioningQuestion,
  type Dimensions,
} from './families/buffer/policies/sphsd-dimensioning.js';
export { runSelfTest, type SelfTestRun } from './families/buffer/policies/sphsd-self-test.js';
export { planWithRefills, type RefillPlan, type RefillProblem } from './families/buffer/policies/refill.js';
export {
  sizeBuffer,
  type BufferAnswer,
  type BufferQuestion,
  type SizedBuffer,
} from './families/buffer/sizing/buffer.js';
export type { Trace, TraceVerdict } from './contract/trace.js';
export { explainSystem, listSystems, solve, verifyTrace, type SystemInfo } from './families/catalogue.js';
export {
  emulateBatches,
  type BatchOptions,
  type BatchResult,
  type CellArrival,
} from './families/circuit/sizing/batch-emulation.js';
export { splitDemand, stableLinks, type SplitOptions } from './families/circuit/planners/one-step.js';
export { createPlanner, type Planner, type PlannerOptions } from './families/circuit/planners/planner.js';
export type {
  Circuit,
  Configuration,
  PacketGrant,
  Plane,
  Schedule,
  Switching,
} from './contract/schedule.js';
export {
  sizeFrame,
  type FrameAnswer,
  type FrameDesign,
  type FrameQuestion,
} from './families/circuit/sizing/frame.js';
export { checkSchedule } from './families/circuit/planners/verify.js';
export * from './families/load-balanced/exports.js';
export * from './families/crossbar/exports.js';
export * from './families/multistage/exports.js';
export * from './families/tree/exports.js';
export * from './families/wdm/exports.js';
export * from './families/quasi-circuit/exports.js';
export * from './families/delay-line/exports.js';
export {
  permSum,
  sparseSkewed,
  weightedPerms,
  type SparseSkewedOptions,
  type WorkloadOptions,
} from './traffic/workloads.js';
