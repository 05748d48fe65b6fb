import type { Command } from 'commander';
import type { Cell } from '../kernels/text.js';
import type { JsonOption } from './flags.js';

/** Adds a family's subcommand to `heddle size`. */
export type Question = (size: Command, terminal: Terminal) => void;

export interface SweepOptions {
  readonly csv?: string | undefined;
  readonly svg?: string | undefined;
  readonly jobs?: number | undefined;
}

/** All that a question may do to the world. */
export interface Terminal {
  readonly print: (options: JsonOption, value: unknown, asText: () => string) => void;
  /** With the flag `wx`, it refuses to overwrite. */
  readonly writeOutput: (path: string, content: string, flag?: 'wx') => void;
  /** Sets the exit status that says that the request cannot be met. */
  readonly fail: () => void;
  /** Tells the user what is being done, if it takes long. */
  readonly working: <Result>(doing: string, work: () => Result) => Promise<Result>;
  readonly addSweepOptions: (command: Command) => Command;
  /** Runs `task`, which the module at `moduleUrl` exports, on every point and on all cores. */
  readonly sweep: <Point, Result>(
    moduleUrl: string,
    task: (point: Point) => Result,
    points: readonly Point[],
    options: SweepOptions,
  ) => Promise<Result[]>;
  readonly writeSweep: (options: SweepOptions, rows: Record<string, Cell>[], plot: () => string) => void;
}
