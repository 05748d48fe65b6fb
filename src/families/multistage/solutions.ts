// What `solve` gives for each of this family's ids.
import type { CrossbarRun } from '../crossbar/runs.js';
import type { FabricAnswer, solveSelector, solveThreePhase } from './problems.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem>
    extends
      Record<
        | 'crossbar'
        | 'clos-strict'
        | 'clos-rearrangeable'
        | 'benes'
        | 'cantor'
        | 'x2-2x'
        | 'x2'
        | 'banyan'
        | 'batcher-banyan',
        FabricAnswer
      >,
      Record<'concentrator' | 'fast-knockout', ReturnType<typeof solveSelector>> {
    'three-phase': ByKey<
      Problem,
      'requests',
      ReturnType<typeof solveThreePhase>,
      RunOrTrace<Problem, CrossbarRun>
    >;
  }
}
