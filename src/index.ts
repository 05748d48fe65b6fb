// The library. Everything here is kept working in later releases, so add to it with care.

export { InputError, UnmetError } from './kernels/errors.js';
export type { MatrixInput } from './kernels/matrix.js';
export type { Trace, TraceVerdict } from './contract/trace.js';
export { explainSystem, listSystems, solve, verifyTrace } from './families/library.js';
export type { Solutions, SystemId, SystemInfo } from './contract/catalogue.js';
export type { Circuit, Configuration, PacketGrant, Plane, Schedule, Switching } from './contract/schedule.js';
export * from './families/circuit/exports.js';
export * from './families/buffer/exports.js';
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
export { parseTraffic, readTrafficFile } from './traffic/read.js';
export type { ReadOptions, TrafficFile } from './traffic/traffic-file.js';
export {
  simulate,
  startDaemon,
  type ConfigSource,
  type DaemonOptions,
  type LoopStats,
  type RunningDaemon,
  type SimulateOptions,
  type SimulationResult,
} from './app/library.js';
