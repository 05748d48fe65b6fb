// This family's part of the library.
import './solutions.js';

export { runBuffer, searchBuffer, traceBuffer } from './library.js';
export type { BufferRun, BufferRunOptions } from './runs.js';
export { runRenaming, type RenamingRun } from './policies/cfds-names.js';
export { runQueueMemory, type QueueMemoryRun } from './policies/linked-list-queues.js';
export { runParallelDram, type ParallelDramRun } from './policies/parallel-dram.js';
export { dimensionSphsd, type DimensioningQuestion, type Dimensions } from './policies/sphsd-dimensioning.js';
export { runSelfTest, type SelfTestRun } from './policies/sphsd-self-test.js';
export { planWithRefills, type RefillPlan, type RefillProblem } from './policies/refill.js';
export { sizeBuffer, type BufferAnswer, type BufferQuestion, type SizedBuffer } from './sizing/buffer.js';
