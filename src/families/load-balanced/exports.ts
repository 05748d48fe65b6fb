// This family's part of the library.
import './solutions.js';

export type { ScheduleViolation } from './checker-schedule.js';
export { runSwitch, traceSwitch, type SwitchRun, type SwitchRunOptions } from './runs.js';
export {
  checkLinecardSchedule,
  planMemsFabric,
  scheduleLinecards,
  type FabricPlan,
  type FabricQuestion,
  type LinecardSchedule,
} from './library.js';
export { designBiasedMesh, designUniformMesh, rateMesh, type MeshThroughput } from './meshes.js';
export type { BiasedMesh } from './policies/biased-mesh.js';
export type { MeshGuarantee } from './policies/mesh-throughput.js';
export type { UniformMesh } from './policies/uniform-mesh.js';
export { sizeScheme, type SchemeAnswer, type SchemeQuestion } from './sizing/designs.js';
export { sizeRouter, type RouterAnswer, type RouterQuestion } from './sizing/router.js';
