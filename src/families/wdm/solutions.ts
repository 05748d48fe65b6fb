// What `solve` gives for each of this family's ids.
import type { Admissibility } from './admissibility.js';
import type { SwitchingRun } from './chip/bursts.js';
import type { ChipRouting, listCandidates } from './chip/routing.js';
import type { coverPrefixes } from './problems.js';
import type { WdmRun } from './runs.js';
import type { WdmAnswer } from './sizing.js';
import type { BacklogSlot, FibreSlot, PlaneAnswer } from './slots.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem> extends Record<
    | 'first-available'
    | 'segment-expanding'
    | 'wdm-concentrator'
    | 'wdm-islip'
    | 'opcut-basic'
    | 'opcut-pipelined'
    | 'opcut-adaptive',
    RunOrTrace<Problem, WdmRun>
  > {
    'augment-to-full': ByKey<Problem, 'queueLengths', FibreSlot, RunOrTrace<Problem, WdmRun>>;
    mpwfpp: ByKey<Problem, 'backlog', BacklogSlot, RunOrTrace<Problem, WdmRun>>;
    'wdm-opcut-loh': ByKey<Problem, 'groups', ReturnType<typeof coverPrefixes>, RunOrTrace<Problem, WdmRun>>;
    'wopis-rhnn': ByKey<Problem, 'packets', PlaneAnswer, RunOrTrace<Problem, WdmRun>>;
    'wdm-admissibility': Admissibility;
    'noc-energy-routing': ChipRouting;
    'noc-adaptive-routing': ReturnType<typeof listCandidates>;
    'noc-burst-switching': SwitchingRun;
    'wdm-sizing': WdmAnswer;
  }
}
