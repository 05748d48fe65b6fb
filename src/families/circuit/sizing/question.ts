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

export interface SizeOptions extends Partial<FrameQuestion>, SweepOptions, JsonOption {
  readonly speedup?: string;
  readonly reconfig?: number;
  readonly delay?: number;
  readonly lineRate?: string;
  readonly cell?: string;
  readonly sweep?: SweepAxis;
}

type ProvenOptions = SizeOptions & Pick<FrameQuestion, 'ports' | 'reconfigSlots'>;

const HELP = `
Which frame carries my traffic with no speedup, and at what delay? This is simulated:
  heddle size frame --traffic demand.csv --line-rate 100G --reconfig 10us
Which speedup or batch carries any traffic at the full line rate? This is proven:
  heddle size frame --ports 128 --reconfig-slots 200 --batch-slots 102400`;

/** The command adds `--ports`, the options about traffic, and the action. */
export function addQuestion(question: Command, terminal: Terminal): void {
  const command = question.command('frame', { isDefault: true });
  const option = command.createOption.bind(command);
  command
    .alias('frame-sizing')
    .description('the frame that carries your traffic, or the speedup that carries any')
    .addHelpText('after', HELP)
    .option('--line-rate <rate>', 'of each port, such as 100G')
    .option('--reconfig <time>', 'the reconfiguration delay, such as 10us', nanoseconds)
    .addOption(
      option('--reconfig-slots <slots>', 'the same, in the times that one cell takes')
        .argParser(wholeNumber(1))
        .conflicts('reconfig'),
    )
    .option('--cell <size>', 'the size of a cell (default: 64B)')
    .addOption(switchingOption(command))
    .option(
      '--speedup <ratio>',
      "the switch's rate over the line rate; with no traffic, find the least batch for it",
    )
    .option(
      '--delay <time>',
      'the most mean delay; with no traffic, find the least speedup within this lag',
      nanoseconds,
    );
  terminal
    .addSweepOptions(command)
    .option(...JSON_FLAG)
    .optionsGroup('For a proof that holds on any traffic:')
    .addOption(
      option('--batch-slots <slots>', 'find the least speedup for this batch')
        .argParser(wholeNumber(1))
        .conflicts(['speedup', 'delay']),
    )
    .addOption(
      option('--sweep <axis>', 'map the best planner over ports and batch length, or ports and speedup')
        .choices(['batch', 'speedup'])
        .conflicts(['batchSlots', 'speedup', 'delay']),
    )
    .option('--planning-batches <count>', 'batches allowed for planning (default: 1)', wholeNumber());
}

/** What each proven planner needs, in slots of one cell at the line rate. */
export async function answerProven(terminal: Terminal, options: SizeOptions): Promise<void> {
  const { ports, reconfig, lineRate, cell = lineRate === undefined ? undefined : '64B' } = options;
  if (ports === undefined) throw new InputError('give --ports, or --traffic or --config');
  if (reconfig !== undefined && lineRate === undefined)
    throw new InputError('--reconfig needs --line-rate, such as 100G');
  if (options.speedup !== undefined && options.delay !== undefined)
    throw new InputError('with no traffic, --delay finds the speedup, so leave out --speedup');
  const { reconfigSlots = reconfig && Math.ceil(reconfig / lineOf(lineRate, cell).slotNs - 1e-9) } = options;
  if (reconfigSlots === undefined)
    throw new InputError('give --reconfig with --line-rate, or --reconfig-slots');
  const question = { ...options, ports, reconfigSlots, ...(cell !== undefined && { cell }) };
  if (options.sweep) await sweepFrames(terminal, options.sweep, question);
  else sizeOne(terminal, question);
}

export function sizeRow([grid, value]: readonly [SweepGrid, number]): FrameSweep['best'][number] {
  return sweepRow(grid, value);
}

async function sweepFrames(terminal: Terminal, axis: SweepAxis, options: ProvenOptions): Promise<void> {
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

function sizeOne(terminal: Terminal, options: ProvenOptions): void {
  const { delay, speedup, planningBatches = 1 } = options;
  if ((options.csv ?? options.svg) !== undefined)
    throw new InputError('--csv and --svg are for a sweep; add --sweep batch or --sweep speedup');
  const line =
    (options.lineRate ?? options.cell) === undefined ? undefined : lineOf(options.lineRate, options.cell);
  if (delay !== undefined && !line) throw new InputError('--delay needs --line-rate');
  const batchSlots =
    delay !== undefined && line
      ? Math.max(1, Math.floor(delay / line.slotNs / (2 + planningBatches)))
      : options.batchSlots;
  if (batchSlots === undefined && speedup === undefined) {
    throw new InputError(
      'give --line-rate to try frames on traffic, or one of --batch-slots, --speedup, --delay and --sweep',
    );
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
  const header = ['algorithm', 'batch T', 'configurations K', 'data W', 'speedup', 'published'];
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
  if (rows.length > 0) return [table([...header, ...units], rows), ...refusals].join('\n');
  const advice =
    'Real traffic needs less. To find the frame that carries yours, give --traffic or --load, with --line-rate.';
  return [...refusals, advice].join('\n');
}
