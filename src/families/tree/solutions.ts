// What `solve` gives for each of this family's ids.
import type { CrossbarRun } from '../crossbar/runs.js';
import type { FabricAnswer } from '../multistage/problems.js';
import type { clearSnapshot } from './clearance.js';
import type { BusAnswer, MeshMatch, runMeshPrimitives, sizeMeshRows, TreeAnswer } from './library.js';
import type { PpsAnswer } from './policies/pps-sizing.js';
import type { FairFrameRun } from './runs.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem> extends Record<
    'cst-general' | 'cst-width1' | 'cst-multicast' | 'cst-well-nested',
    TreeAnswer
  > {
    'fair-frame': ByKey<Problem, 'snapshot', ReturnType<typeof clearSnapshot>, FairFrameRun>;
    'pps-sizing': PpsAnswer;
    'rmesh-primitives': ReturnType<typeof runMeshPrimitives>;
    'rmesh-matching': ByKey<Problem, 'requests', MeshMatch, RunOrTrace<Problem, CrossbarRun>>;
    cst: ByKey<Problem, 'outputs', FabricAnswer, TreeAnswer>;
    'fat-tree-switch': ByKey<Problem, 'share', ReturnType<typeof sizeMeshRows>, BusAnswer>;
    'fat-tree': FabricAnswer;
  }
}
