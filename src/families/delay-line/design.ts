import { z } from 'zod';
import type { Description, Role } from '../../contract/catalogue.js';
import { integer, parseProblem } from '../../contract/problem.js';
import { CHANG_LEE } from '../../contract/sources.js';
import { InputError } from '../../kernels/errors.js';
import type { State } from '../../machines/state.js';
import { NetlistBuilder, type Netlist, type Settings } from './netlist.js';
import { MOST_SLOTS } from './part.js';

/** The header of an input at which nothing arrives. */
export const IDLE = -1;

/** The element that a netlist must equal. It also says what a packet's header means. */
export type Ideal =
  /** One queue for each output, which the header names. Only `accepted` arrivals a slot may join each. */
  | {
      readonly kind: 'queues';
      readonly buffer: number;
      readonly hasEnable?: boolean;
      readonly accepted?: number;
      readonly losesLate?: boolean;
    }
  /** Header 1 is served before header 0, and each class has its own buffer. */
  | { readonly kind: 'classes'; readonly buffer: number }
  /** The largest header is served first. */
  | { readonly kind: 'priority'; readonly buffer: number }
  /** A burst's first cell carries its length, and the others 0. */
  | { readonly kind: 'bursts'; readonly buffer: number; readonly longestBurst: number }
  /** Central buffers, one for each input. Buffer b serves output (slot + b) mod `ports`. */
  | { readonly kind: 'periodic'; readonly buffer: number; readonly ports: number }
  /** The header is the delay. */
  | {
      readonly kind: 'line';
      readonly leastDelay: number;
      readonly maxDelay: number;
      readonly order: 'compressing' | 'decompressing' | 'rising' | 'any';
    }
  /** The header is the place in the outgoing frame, or a key to sort by. */
  | {
      readonly kind: 'frames';
      readonly frameSlots: number;
      readonly latencySlots: number;
      readonly headers: 'places' | 'keys' | 'bitonic-keys';
    };

/** Sees headers, never packets. All that it remembers is in the State that it was built on. */
export interface Controller {
  /** An interchange is told each frame's headers before its first slot. */
  announce?(firstSlot: number, headers: readonly number[]): void;
  /** Sets every switch for this slot. Slots come in order, from 0. */
  step(slot: number, headers: Int32Array, settings: Settings, isEnabled: boolean): void;
}

export interface Construction {
  readonly netlist: Netlist;
  readonly ideal: Ideal;
  control(state: State): Controller;
}

export interface DelayLineDesign extends Description {
  readonly roles: readonly Role[];
  /** Validates the options first. */
  build(options: unknown): Construction;
}

export function defineDesign<Shape extends z.ZodRawShape>(
  about: Omit<DelayLineDesign, 'build' | 'source'>,
  shape: Shape,
  build: (options: z.output<z.ZodObject<Shape, z.core.$strict>>, builder: NetlistBuilder) => Construction,
): DelayLineDesign {
  const schema = z.strictObject(shape);
  return {
    ...about,
    source: CHANG_LEE,
    build: (options) => build(parseProblem(schema, options), new NetlistBuilder()),
  };
}

export const MOST_PORTS = 64;

export const OPTION = {
  slots: integer(1, MOST_SLOTS),
  frameSlots: integer(2, 4096),
  ports: integer(2, MOST_PORTS),
  scale: integer(2, 256),
  fibres: z.array(integer(1, MOST_SLOTS)).min(1).max(512),
  force: z.boolean().default(false),
};

export function requireOneOf(options: { buffer?: unknown; fibres?: unknown }): void {
  if ((options.buffer === undefined) === (options.fibres === undefined))
    throw new InputError('give either buffer or fibres');
}
