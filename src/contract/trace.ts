// The one file format for slot-by-slot traces, whatever their family. docs/traces.md describes it.
import { z } from 'zod';
import { InputError, quote } from '../kernels/errors.js';
import { EVENT_WORDS } from '../machines/event-log.js';
import { parseProblem } from './problem.js';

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

/** A trace as a board holds it: events are EVENT_WORDS numbers each. */
export interface TraceWindow {
  readonly firstSlot: number;
  readonly slots: number;
  readonly state: Int32Array;
  readonly events: Int32Array;
}

export const MAX_TRACE_SLOTS = 2 ** 22;

const word = z.int32();
const traceSchema = z.object({
  format: z.literal('heddle-trace'),
  version: z.literal(1, { error: 'expected 1, the only trace format that this Heddle reads' }),
  system: z.string(),
  parameters: z.record(z.string(), z.union([z.number(), z.string()])),
  firstSlot: z
    .int()
    .min(0)
    .max(2 ** 30),
  slots: z.int().min(0).max(MAX_TRACE_SLOTS),
  state: z.array(word),
  events: z.array(z.tuple([word, z.string(), word, word, word, word])),
});

export function isTrace(data: unknown): data is Trace {
  return (data as Partial<Trace> | null)?.format === 'heddle-trace';
}

export function parseTrace(data: unknown): Trace {
  return parseProblem(traceSchema, data);
}

export function toTrace(
  system: string,
  parameters: Trace['parameters'],
  window: TraceWindow,
  kinds: readonly string[],
): Trace {
  const { firstSlot, slots, state, events: words } = window;
  const events = Array.from({ length: words.length / EVENT_WORDS }, (_, index): Trace['events'][number] => {
    const [slot, kind, a, b, c, d] = words.subarray(index * EVENT_WORDS);
    return [slot, kinds[kind], a, b, c, d];
  });
  return {
    format: 'heddle-trace',
    version: 1,
    system,
    parameters,
    firstSlot,
    slots,
    state: Array.from(state),
    events,
  };
}

export function toWindow({ firstSlot, slots, state, events }: Trace, kinds: readonly string[]): TraceWindow {
  const words = new Int32Array(events.length * EVENT_WORDS);
  events.forEach(([slot, kind, ...numbers], index) => {
    if (!kinds.includes(kind))
      throw new InputError(`events[${index}]: ${quote(kind)} is not one of ${kinds.join(', ')}`);
    words.set([slot, kinds.indexOf(kind), ...numbers], index * EVENT_WORDS);
  });
  return { firstSlot, slots, state: Int32Array.from(state), events: words };
}
