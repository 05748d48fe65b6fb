// What `solve` gives for each of this family's ids.
import type { TableAnswer } from '../../contract/slot-tables.js';
import type { decompose, solveGreedy, solvePgps } from './problems.js';
import type { CrossbarRun } from './runs.js';
import type { CrossbarAnswer } from './sizing.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem> extends Record<
    | 'output-buffered'
    | 'fifo-hol'
    | 'pim'
    | 'rrm'
    | 'islip'
    | 'drrm'
    | 'wavefront'
    | 'mwm'
    | 'maximum-size'
    | 'crosspoint-buffered'
    | 'parallel-buffers'
    | 'cioq'
    | 'knockout',
    RunOrTrace<Problem, CrossbarRun>
  > {
    bvn: ReturnType<typeof decompose>;
    'bvn-pgps': ReturnType<typeof solvePgps>;
    'bvn-framed': TableAnswer;
    'bvn-greedy': ReturnType<typeof solveGreedy>;
    'crossbar-sizing': CrossbarAnswer;
  }
}
