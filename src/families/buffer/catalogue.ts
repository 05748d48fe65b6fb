import { z } from 'zod';
import type { CatalogueEntry } from '../../contract/catalogue.js';
import { parseProblem } from '../../contract/problem.js';
import { GARCIA, IYER, MUTTER } from '../../contract/sources.js';
import { InputError } from '../../kernels/errors.js';
import { verifySlotTrace } from '../../machines/traces.js';
import type { BufferDesign } from './design.js';
import { machineDesignOf } from './machines.js';
import { FAULT_KINDS } from './part.js';
import { cfdsNames } from './policies/cfds-names.js';
import { DESIGNS } from './policies/index.js';
import { linkedListQueues } from './policies/linked-list-queues.js';
import { parallelDram } from './policies/parallel-dram.js';
import { refill } from './policies/refill.js';
import { sphsdDimensioning } from './policies/sphsd-dimensioning.js';
import { sphsdSelfTest } from './policies/sphsd-self-test.js';
import { runDesign, searchDesign, traceDesign } from './runs.js';
import { sizeBuffer, type BufferQuestion } from './sizing/buffer.js';

export { ABOUT } from './about.js';

const count = z.int().min(0);
/** One item a slot: a queue, [queue, units], or null for an idle slot. */
const bySlot = z.array(
  z.union([count, z.tuple([count, count.min(1)]), z.null()], {
    error: 'expected a queue, [queue, units] or null',
  }),
);

const problemSchema = z.looseObject({
  pattern: z.string().optional(),
  arrivals: bySlot.optional(),
  requests: bySlot.optional(),
  slots: count.optional(),
  seed: count.max(2 ** 32 - 1).optional(),
  fault: z.strictObject({ kind: z.enum(FAULT_KINDS), slot: count }).optional(),
  trace: z.boolean().optional(),
  search: z.boolean().optional(),
});

/** A design's entry. Its problem is its parameters, beside the keys that say what to do with it. */
function designEntry(design: BufferDesign): CatalogueEntry {
  return {
    ...design,
    roles: ['supervised', 'sizing'],
    example: `heddle solve ${design.id} examples/buffer/${design.id}.yaml`,
    verify: (trace) => verifySlotTrace(machineDesignOf(design), trace),
    solve(problem) {
      const { trace, search, ...rest } = parseProblem(problemSchema, problem);
      const { pattern, arrivals, requests, slots, seed, fault, ...parameters } = rest;
      if (search && (pattern ?? arrivals ?? requests))
        throw new InputError('a search tries every pattern, so give none');
      const options = { pattern, arrivals, requests, slots, seed, fault };
      if (trace) return traceDesign(design, parameters, options);
      return search ? searchDesign(design, parameters) : runDesign(design, parameters, options);
    },
  };
}

const bufferSizing: CatalogueEntry = {
  id: 'buffer-sizing',
  summary:
    'The SRAM and latency of every buffer design, which fit a budget, and the most queues each can carry',
  guarantee: "each design's own bounds, with every rounding included",
  source: `${IYER}; ${GARCIA}; ${MUTTER}`,
  roles: ['sizing'],
  example: 'heddle size buffer --line-rate 100Gbps --queues 512 --part ddr3-1600k --sram 2MiB',
  solve: (problem) => sizeBuffer(problem as BufferQuestion),
};

export const CATALOGUE = [
  refill,
  ...DESIGNS.map(designEntry),
  bufferSizing,
  sphsdDimensioning,
  sphsdSelfTest,
  linkedListQueues,
  parallelDram,
  cfdsNames,
];
