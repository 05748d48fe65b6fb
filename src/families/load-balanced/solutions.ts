// What `solve` gives for each of this family's ids.
import type { solveAddition } from '../../contract/slot-tables.js';
import type { FabricPlan, LinecardSchedule } from './library.js';
import type { MeshThroughput } from './meshes.js';
import type { BiasedMesh } from './policies/biased-mesh.js';
import type { HierarchicalMesh } from './policies/hierarchical-mesh.js';
import type { MeshGuarantee } from './policies/mesh-throughput.js';
import type { UniformMesh } from './policies/uniform-mesh.js';
import type {
  ScheduleReview,
  solveDecomposition,
  solveGroups,
  solveQuotas,
  solveRing,
  TdmAnswer,
} from './problems.js';
import type { SwitchRun } from './runs.js';
import type { SchemeAnswer } from './sizing/designs.js';
import type { RouterAnswer } from './sizing/router.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem>
    extends
      Record<
        | 'lb-basic'
        | 'lb-one-stage'
        | 'lb-slow-memory'
        | 'afbr'
        | 'lb-flow-hash'
        | 'ufs'
        | 'lb-ufs'
        | 'lb-padded-frames'
        | 'foff'
        | 'lb-foff'
        | 'lb-byte-focal'
        | 'lb-fcfs-jitter'
        | 'lb-edf'
        | 'lb-guaranteed-rate'
        | 'lb-frame'
        | 'lb-frame-retry'
        | 'mailbox'
        | 'lb-finite-central',
        RunOrTrace<Problem, SwitchRun>
      >,
      Record<'symmetric-tdm' | 'banyan-tdm', TdmAnswer>,
      Record<'biased-mesh' | 'mesh-load-balancing', BiasedMesh> {
    'linecard-schedule': ByKey<Problem, 'schedule', ScheduleReview, LinecardSchedule>;
    'mems-fabric': FabricPlan;
    'ring-schedule': ReturnType<typeof solveRing>;
    'gg-schedule': ReturnType<typeof solveGroups>;
    'gg-greedy-backtrace': ReturnType<typeof solveQuotas>;
    'slepian-duguid': ByKey<
      Problem,
      'slotTable',
      ReturnType<typeof solveAddition>,
      ReturnType<typeof solveDecomposition>
    >;
    'uniform-mesh': UniformMesh;
    'mesh-throughput': Promise<ByKey<Problem, 'traffic', MeshThroughput, MeshGuarantee>>;
    'hierarchical-mesh': HierarchicalMesh;
    'lb-sizing': ByKey<Problem, 'scheme', SchemeAnswer, RouterAnswer>;
  }
}
