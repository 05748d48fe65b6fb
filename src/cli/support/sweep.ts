import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Command } from 'commander';
import { wholeNumber } from '../../contract/flags.js';
import type { SweepOptions } from '../../contract/question.js';
import { InputError, UnmetError } from '../../kernels/errors.js';
import type { Cell } from '../../kernels/text.js';
import { writeOutput } from './output.js';
import { Progress } from './progress.js';
import type { SweepReply } from './sweep-worker.js';

export function addSweepOptions(command: Command): Command {
  return command
    .option('--csv <file>', 'write the sweep as a table')
    .option('--svg <file>', 'plot the sweep')
    .option('--jobs <count>', 'threads for the sweep (default: one a core)', wholeNumber(1, 1024));
}

/**
 * Runs `task` on every point, on all cores, and gives the results in order. The module at `moduleUrl` must export
 * the task under its own name. Points and results are plain data.
 */
export async function sweep<Point, Result>(
  moduleUrl: string,
  task: (point: Point) => Result | Promise<Result>,
  points: readonly Point[],
  { jobs = availableParallelism() }: SweepOptions = {},
): Promise<Result[]> {
  const results = new Array<Result>(points.length);
  const progress = new Progress(points.length, 'points');
  const workers = Array.from(
    { length: Math.min(jobs, points.length) },
    () => new Worker(new URL('./sweep-worker.js', import.meta.url), { workerData: [moduleUrl, task.name] }),
  );
  let [started, done] = [0, 0];
  async function keepBusy(worker: Worker): Promise<void> {
    while (started < points.length) {
      const index = started++;
      worker.postMessage(points[index]);
      const [reply] = (await once(worker, 'message')) as [SweepReply];
      if ('error' in reply) throw new (reply.isInvalid ? InputError : UnmetError)(reply.error);
      results[index] = reply.result as Result;
      progress.show(++done);
    }
  }
  const ticker = setInterval(() => {
    progress.show(done);
  }, 500);
  try {
    await Promise.all(workers.map(keepBusy));
    return results;
  } finally {
    clearInterval(ticker);
    progress.end();
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Writes the files that were asked for. */
export function writeSweep(
  { csv, svg }: SweepOptions,
  rows: readonly Record<string, Cell>[],
  plot: () => string,
): void {
  if (csv !== undefined) writeOutput(csv, toCsv(rows));
  if (svg !== undefined) writeOutput(svg, plot());
}

/** A column for each key that any row has. Text that a spreadsheet would run as a formula gets a leading '. */
export function toCsv(rows: readonly Record<string, Cell>[]): string {
  const fieldOf = (cell: Cell): string => {
    if (typeof cell !== 'string') return String(cell ?? '');
    const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => `${cells.map(fieldOf).join(',')}\n`).join('');
}
