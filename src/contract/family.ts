import type { z } from 'zod';
import { Lazy } from '../kernels/lazy.js';
import type { ControlSettings, FullGeometry, PlantedFaults, Scheduling } from './board.js';
import type { Catalogue } from './catalogue.js';
import type { Driver } from './driver.js';
import type { Complaint } from './problem.js';
import type { Question } from './question.js';

/** What is known of a family before any of its code is loaded. Its `family.ts` exports one. */
export interface Family<Design = never> {
  readonly name: string;
  readonly parts: readonly Part[];
  /** By the name of another family's part: a module that registers with it, and is loaded along with it. */
  readonly additions?: Readonly<Partial<Record<string, Lazy<unknown>>>>;
  readonly catalogue: Lazy<Catalogue>;
  /** What `control.supervised.design` can name, and the faults that those designs can be made to commit. */
  readonly machines?: {
    readonly faults: readonly string[];
    readonly code: Lazy<{ MACHINES: readonly Design[] }>;
  };
  /** `heddle size <name>`. */
  readonly question?: { readonly name: string; readonly code: Lazy<{ addQuestion: Question }> };
}

export type Part = PartDeclaration & { readonly code: Lazy<{ CODE: PartCode }> };

/** A piece of a board that the host drives. Its `part.ts` exports one. */
export interface PartDeclaration {
  /** Its key under `board`, its member of Geometry, and its field in the Welcome of heddle.proto. */
  readonly name: string;
  readonly section: z.ZodType;
  /** Its keys under `control`, `emulator` and `emulator.faults`. */
  readonly control?: z.ZodRawShape;
  readonly emulator?: z.ZodRawShape;
  readonly faults?: z.ZodRawShape;
  /** Its commented lines under `board` and `control`, if `heddle init` is to show it. */
  readonly template?: { readonly board: string; readonly control: string };
  /** The fields that are enums on the wire, with their words in order. */
  readonly enums?: Readonly<Record<string, readonly string[]>>;
  /** The flags that are absent unless a board announces them. */
  readonly abilities?: readonly string[];
  /** It chooses matchings for the board's queues, or carries their cells whoever chooses. */
  readonly queues?: 'schedules' | 'carries';
  /** If its emulation takes no traffic file: why not. */
  readonly ownTraffic?: string;
}

/** From a configuration's units to whole slots and cells. Capacities are rounded down and dark time up. */
export interface Scale {
  readonly ports: number;
  readonly cells: (bytes: number) => number;
  readonly cellsInFrame: (bitsPerSecond: number) => number;
  readonly slots: (nanoseconds: number) => number;
}

/** The way back, to the roundest text that gives the same. */
export interface Spelling extends Record<'size' | 'rate' | 'time' | 'bytes', (count: number) => string> {
  readonly ports: number;
}

/** As much of a configuration as is sound in itself, so that all its errors come at once. */
export interface Draft<Section> {
  readonly board: FullGeometry | undefined;
  readonly section: Section | undefined;
  readonly settings: Partial<ControlSettings>;
  readonly faults: PlantedFaults;
  /** The file's own data. */
  readonly given: { readonly board?: unknown; readonly control?: Readonly<Record<string, unknown>> | null };
}

/** A part's code. Its `driver.ts` exports one. A `Section` is the part as configured, and a `Shape` as announced. */
export interface PartCode<Section = unknown, Shape = unknown> {
  readonly drivers: readonly Driver[];
  /** Both are the same by default. */
  fromSection?(section: Section, scale: Scale): Shape;
  toSection?(shape: Shape, spelling: Spelling): object;
  /** Throws an InputError if a board cannot have that shape. */
  vet?(shape: Shape, board: FullGeometry): void;
  /** A configuration's mistakes that span keys. Without this, `vet` judges the configuration too. */
  complaints?(draft: Draft<Section>): Complaint[];
  /** Replaces each path in its settings by what `find` gives for it and its key. */
  findFiles?(settings: ControlSettings, find: (path: string, ...key: string[]) => string): void;
  /** What sets its scheduling apart from one plane with no reconfiguration delay. */
  scheduling?(shape: Shape): Partial<Scheduling>;
  /** The section of a demo board with `factor` times the ports. */
  grown?(section: Section, factor: number): Section;
}
