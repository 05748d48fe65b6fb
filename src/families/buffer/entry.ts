import { z } from 'zod';
import type { CatalogueEntry } from '../../contract/catalogue.js';
import { parseProblem } from '../../contract/problem.js';
import { InputError } from '../../kernels/errors.js';
import { verifySlotTrace } from '../../machines/traces.js';
import type { BufferDesign } from './design.js';
import { machineDesignOf } from './machines.js';
import { FAULT_KINDS } from './part.js';
import { runDesign, searchDesign, traceDesign } from './runs.js';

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
export function designEntry(design: BufferDesign): CatalogueEntry {
  return {
    ...design,
    roles: ['supervised', 'sizing'],
    example: `heddle solve ${design.id} examples/buffer/${design.id}.yaml`,
    verify: (trace) => verifySlotTrace(machineDesignOf(design), trace),
    solve(problem) {
      const { pattern, arrivals, requests, slots, seed, fault, trace, search, ...parameters } = parseProblem(
        problemSchema,
        problem,
      );
      if (search && (pattern ?? arrivals ?? requests))
        throw new InputError('a search tries every pattern, so give none');
      const options = { pattern, arrivals, requests, slots, seed, fault };
      if (trace) return traceDesign(design, parameters, options);
      return search ? searchDesign(design, parameters) : runDesign(design, parameters, options);
    },
  };
}
