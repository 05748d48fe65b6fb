// What `solve` gives for each of this family's ids.
import type { Schedule } from '../../contract/schedule.js';
import type { HybridPlan } from './planners/policies/hybrid-stop.js';
import type { solveBatches, solveSplit, solveStableMatch } from './problems.js';
import type { FrameAnswer } from './sizing/frame.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem>
    extends
      Record<
        | 'auto'
        | 'exact'
        | 'solstice'
        | 'eclipse'
        | 'double'
        | 'double-star'
        | 'double*'
        | 'adaptive'
        | 'srf'
        | 'min'
        | 'min-star'
        | 'min*'
        | 'qlef'
        | 'lef'
        | 'gopal'
        | 'list'
        | 'bff'
        | 'spectra',
        Schedule
      >,
      Record<'less' | 'less-lp' | 'naive-split', ReturnType<typeof solveSplit>>,
      Record<'stable-match' | 'projector', ReturnType<typeof solveStableMatch>>,
      Record<'workloads' | 'perm-sum' | 'weighted-perms' | 'sparse-skewed', number[][]> {
    'hybrid-stop': HybridPlan;
    'batch-emulation': ReturnType<typeof solveBatches>;
    'frame-sizing': FrameAnswer;
  }
}
