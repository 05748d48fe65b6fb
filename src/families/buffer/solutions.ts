// What `solve` gives for each of this family's ids.
import type { SearchResult } from './design.js';
import type { RenamingRun } from './policies/cfds-names.js';
import type { QueueMemoryRun } from './policies/linked-list-queues.js';
import type { ParallelDramRun } from './policies/parallel-dram.js';
import type { RefillPlan } from './policies/refill.js';
import type { Dimensions } from './policies/sphsd-dimensioning.js';
import type { SelfTestRun } from './policies/sphsd-self-test.js';
import type { BufferRun } from './runs.js';
import type { BufferAnswer } from './sizing/buffer.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem> extends Record<
    | 'tail-cache'
    | 'mdqf'
    | 'mdqfp'
    | 'ecqf'
    | 'hsd'
    | 'ping-pong'
    | 'rads'
    | 'cfds'
    | 'cfds-renaming'
    | 'cfds-scheduler'
    | 'phsd'
    | 'phsd-iom'
    | 'sphsd-tail'
    | 'sphsd-mirbd'
    | 'sphsd-marbd'
    | 'sphsd-prototype',
    RunOrTrace<Problem, ByKey<Problem, 'search', SearchResult, BufferRun>>
  > {
    refill: RefillPlan;
    'buffer-sizing': BufferAnswer;
    'sphsd-dimensioning': Dimensions;
    'sphsd-self-test': SelfTestRun;
    'linked-list-queues': QueueMemoryRun;
    'parallel-dram': ParallelDramRun;
    'cfds-names': RenamingRun;
  }
}
