import type { Command } from 'commander';
import {
  JSON_FLAG,
  lineOf,
  nanoseconds,
  switchingOption,
  wholeNumber,
  type JsonOption,
} from '../../../contract/flags.js';
import type { SweepOptions, Terminal } from '../../../contract/question.js';
import { InputError } from '../../../kernels/errors.js';
import { table } from '../../../kernels/text.js';
import { drawSweep } from './drawing.js';
import { sizeFrame, type FrameAnswer, type FrameQuestion } from './frame.js';
import { sweepGrid, sweepRow, type FrameSweep, type SweepAxis, type SweepGrid } from './sweep.js';

interface SizeOptions extends FrameQuestion, SweepOptions, JsonOption {
  readonly delay?: number;
  readonly lineRate?: string;
  readonly cell?: string;
  readonly sweep?: SweepAxis;
}

export function addQuestion(question: Command, terminal: Terminal): void {
  const command = question.command('frame', { isDefault: true });
  command
    .alias('frame-sizing')
    .description('the speedup or batch that each proven planner needs, in slots of one cell at the line rate')
    .requiredOption('--ports <count>', 'with --sweep, the most', wholeNumber(1))
    .requiredOption('--reconfig-slots <slots>', 'the length of a set-up', wholeNumber(1))
    .addOption(
      command
        .createOption('--batch-slots <slots>', 'find the least speedup for this batch')
        .argParser(wholeNumber(1)),
    )
    .addOption(
      command
        .createOption('--speedup <ratio>', 'find the least batch for this speedup')
        .conflicts('batchSlots'),
    )
    .addOption(
      command
        .createOption(
          '--delay <time>',
          'find the least speedup within this lag; needs --line-rate and --cell',
        )
        .argParser(nanoseconds)
        .conflicts(['batchSlots', 'speedup']),
    )
    .addOption(
      command
        .createOption(
          '--sweep <axis>',
          'map the best planner over ports and batch length, or ports and speedup',
        )
        .choices(['batch', 'speedup'])
        .conflicts(['batchSlots', 'speedup', 'delay']),
    )
    .option('--planning-batches <count>', 'batches allowed for planning (default: 1)', wholeNumber())
    .option('--line-rate <rate>', 'such as 10Gbps; with --cell, adds times and bytes')
    .option('--cell <size>', 'such as 64B')
    .addOption(switchingOption(command));
  terminal
    .addSweepOptions(command)
    .option(...JSON_FLAG)
    .action(async (options: SizeOptions) => {
      if (options.sweep) await sweepFrames(terminal, options.sweep, options);
      else sizeOne(terminal, options);
    });
}

export function sizeRow([grid, value]: readonly [SweepGrid, number]): FrameSweep['best'][number] {
  return sweepRow(grid, value);
}

async function sweepFrames(terminal: Terminal, axis: SweepAxis, options: SizeOptions): Promise<void> {
  const grid = sweepGrid(axis, options.ports, options.reconfigSlots, options.switching);
  const { reconfigSlots, ports, values } = grid;
  const best = await terminal.sweep(
    import.meta.url,
    sizeRow,
    values.map((value) => [grid, value] as const),
    options,
  );
  const result = { axis, reconfigSlots, ports, values, best };
  const given = axis === 'batch' ? 'givenBatchSlots' : 'givenSpeedup';
  const rows = values.flatMap((value, row) =>
    ports.map((count, column) => ({ ports: count, [given]: value, ...best[row][column] })),
  );
  terminal.writeSweep(options, rows, () => drawSweep(result));
  terminal.print(options, result, () => sweepText(result));
}

function sweepText({ axis, ports, values, best }: FrameSweep): string {
  const rows = values.map((value, row) => [value, ...best[row].map((design) => design?.algorithm)]);
  return table([axis === 'batch' ? 'batch \\ ports' : 'speedup \\ ports', ...ports.map(String)], rows);
}

function sizeOne(terminal: Terminal, options: SizeOptions): void {
  const { delay, speedup, planningBatches = 1 } = options;
  if ((options.csv ?? options.svg) !== undefined)
    throw new InputError('--csv and --svg are for a sweep; add --sweep batch or --sweep speedup');
  const line =
    (options.lineRate ?? options.cell) === undefined ? undefined : lineOf(options.lineRate, options.cell);
  if (delay !== undefined && !line) throw new InputError('--delay needs --line-rate and --cell');
  const batchSlots =
    delay !== undefined && line
      ? Math.max(1, Math.floor(delay / line.slotNs / (2 + planningBatches)))
      : options.batchSlots;
  if (batchSlots === undefined && speedup === undefined) {
    throw new InputError('give one of --batch-slots, --speedup, --delay and --sweep');
  }
  const { designs, infeasible } = sizeFrame({ ...options, batchSlots });
  const priced = designs.map((design) => ({
    ...design,
    ...(line && {
      lagMicroseconds: (design.lagSlots * line.slotNs) / 1000,
      bufferBytesPerPort: (design.inputCells + design.outputCells) * line.cellBytes,
    }),
  }));
  terminal.print(options, { designs: priced, infeasible }, () => answerText(priced, infeasible));
  if (designs.length === 0) terminal.fail();
}

type Priced = FrameAnswer['designs'][number] & { lagMicroseconds?: number; bufferBytesPerPort?: number };

function answerText(designs: readonly Priced[], infeasible: FrameAnswer['infeasible']): string {
  const inTime = designs.at(0)?.lagMicroseconds !== undefined;
  const header = ['algorithm', 'batch T', 'set-ups K', 'data W', 'speedup', 'published'];
  const rows = designs.map((each) => [
    each.algorithm,
    each.batchSlots,
    each.configurations,
    each.dataSlots,
    (Math.ceil(each.speedup * 1e4 - 1e-6) / 1e4).toFixed(4),
    Number.isFinite(each.publishedSpeedup) ? each.publishedSpeedup.toFixed(4) : null,
    Math.ceil(each.lagMicroseconds ?? each.lagSlots),
    each.bufferBytesPerPort ?? each.inputCells + each.outputCells,
  ]);
  const units = inTime ? ['lag µs', 'bytes a port'] : ['lag slots', 'cells a port'];
  const refusals = infeasible.map(({ algorithm, reason }) => `${algorithm} does not fit: ${reason}`);
  return [...(rows.length > 0 ? [table([...header, ...units], rows)] : []), ...refusals].join('\n');
}
