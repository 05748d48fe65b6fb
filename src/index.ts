// The library. Everything here is kept working in later releases, so add to it with care.
export { InputError, UnmetError } from './kernels/errors.js';
export type { MatrixInput } from './kernels/matrix.js';
export { runBuffer, searchBuffer, traceBuffer } from './systems/buffer/library.js';
export type { BufferRun, BufferRunOptions } from './systems/buffer/experiment.js';
export { runRenaming, type RenamingRun } from './systems/buffer/policies/cfds-names.js';
export { runQueueMemory, type QueueMemoryRun } from './systems/buffer/policies/linked-list-queues.js';
export { runParallelDram, type ParallelDramRun } from './systems/buffer/policies/parallel-dram.js';
export {
  dimensionSphsd,
  type DimensioningQuestion,
  type Dimensions,
} from './systems/buffer/policies/sphsd-dimensioning.js';
export { runSelfTest, type SelfTestRun } from './systems/buffer/policies/sphsd-self-test.js';
export { planWithRefills, type RefillPlan, type RefillProblem } from './systems/buffer/policies/refill.js';
export {
  sizeBuffer,
  type BufferAnswer,
  type BufferQuestion,
  type SizedBuffer,
} from './systems/buffer/sizing.js';
export type { Trace, TraceVerdict } from './systems/trace.js';
export { explainSystem, listSystems, solve, verifyTrace, type SystemInfo } from './systems/catalogue.js';
export {
  emulateBatches,
  type BatchOptions,
  type BatchResult,
  type CellArrival,
} from './systems/circuit/batch-emulation.js';
export { splitDemand, stableLinks, type SplitOptions } from './systems/circuit/one-step.js';
export { createPlanner, type Planner, type PlannerOptions } from './systems/circuit/planner.js';
export type {
  Circuit,
  Configuration,
  PacketGrant,
  Plane,
  Schedule,
  Switching,
} from './systems/circuit/schedule.js';
export {
  sizeFrame,
  type FrameAnswer,
  type FrameDesign,
  type FrameQuestion,
} from './systems/circuit/sizing.js';
export { checkSchedule } from './systems/circuit/verify.js';
export * from './systems/load-balanced/exports.js';
export * from './systems/crossbar/exports.js';
export * from './systems/multistage/exports.js';
export * from './systems/tree/exports.js';
export * from './systems/wdm/exports.js';
export * from './systems/quasi-circuit/exports.js';
export * from './systems/delay-line/exports.js';
export {
  permSum,
  sparseSkewed,
  weightedPerms,
  type SparseSkewedOptions,
  type WorkloadOptions,
} from './traffic/workloads.js';
