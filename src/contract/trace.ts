// The one file format for slot-by-slot traces, whatever their family. docs/traces.md describes it.
import { z } from 'zod';
import { integer, parseProblem } from './problem.js';

export interface Trace {
  format: 'heddle-trace';
  version: 1;
  /** An id from the catalogue. */
  system: string;
  parameters: Record<string, number | string>;
  firstSlot: number;
  slots: number;
  /** The machine's saved state as `firstSlot` began. Empty for a trace from slot 0. */
  state: number[];
  /** In order: the slot, the kind, and four numbers whose meaning the family gives. */
  events: [number, string, number, number, number, number][];
}

export interface TraceVerdict {
  ok: boolean;
  slots: number;
  firstWrongSlot: number | null;
  /** Earliest first: where the trace departs from the model, and what the independent checker finds. */
  violations: string[];
}

export const MAX_TRACE_SLOTS = 2 ** 22;

const word = z.int32();
const traceSchema = z.object({
  format: z.literal('heddle-trace'),
  version: z.literal(1, { error: 'expected 1, the only trace format that this Heddle reads' }),
  system: z.string(),
  parameters: z.record(z.string(), z.union([z.number(), z.string()])),
  firstSlot: integer(0, 2 ** 30),
  slots: integer(0, MAX_TRACE_SLOTS),
  state: z.array(word),
  events: z.array(z.tuple([word, z.string(), word, word, word, word])),
});

export function isTrace(data: unknown): data is Trace {
  return (data as Partial<Trace> | null)?.format === 'heddle-trace';
}

export function parseTrace(data: unknown): Trace {
  return parseProblem(traceSchema, data);
}
