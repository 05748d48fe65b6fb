import { InvalidArgumentError, Option, type Command } from 'commander';
import { contenderOf, studyPoint, type StudyRow } from '../app/study.js';
import type { Config } from '../config/schema.js';
import { wholeNumber, type JsonOption } from '../contract/flags.js';
import type { SweepOptions } from '../contract/question.js';
import { drawIntervalPlots, type Curve } from '../kernels/drawing/interval-plot.js';
import { InputError } from '../kernels/errors.js';
import { table } from '../kernels/text.js';
import { LINE_PATTERNS } from '../machines/patterns.js';
import { print } from './support/output.js';
import { sweep, writeSweep } from './support/sweep.js';

export interface StudyOptions extends SweepOptions, JsonOption {
  readonly schedulers?: string[];
  readonly loads?: number[];
  readonly load?: number | undefined;
  readonly pattern?: string;
  readonly slots?: number;
  readonly runs?: number;
}

const REFERENCE = 'output-buffered';
const DEFAULT_LOADS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95];
const MOST_SCHEDULERS = 16;

export function addStudyOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--schedulers <list>',
        'study these slot by slot, beside the output-buffered switch: islip:rounds=1,pim,mwm',
      )
        .argParser(schedulerList)
        .conflicts(['traffic', 'followCells', 'planTime', 'frames', 'policies']),
    )
    .addOption(new Option('--pattern <name>', "a study's traffic (default: random)").choices(LINE_PATTERNS))
    .option('--slots <count>', 'in each run of a study (default: 20000)', wholeNumber(10, 2 ** 27))
    .option(
      '--runs <count>',
      'at each point of a study, for its confidence interval (default: 5)',
      wholeNumber(2, 1000),
    );
}

function schedulerList(text: string): string[] {
  const names = text.split(',');
  if (names.length > MOST_SCHEDULERS)
    throw new InvalidArgumentError(`Expected up to ${MOST_SCHEDULERS} schedulers.`);
  return names;
}

/** Does nothing, and returns false, unless a study was asked for. The configuration gives the ports and the seed. */
export async function runStudy({ board, emulator }: Config, options: StudyOptions): Promise<boolean> {
  const { schedulers, pattern = 'random', slots = 20_000, runs = 5 } = options;
  if (!schedulers && (options.pattern ?? options.slots ?? options.runs) !== undefined)
    throw new InputError('--pattern, --slots and --runs are for a study; add --schedulers');
  if (!schedulers) return false;
  if (!board) throw new InputError('the configuration has no "board" section to give the ports');
  const loads = options.loads ?? (options.load === undefined ? DEFAULT_LOADS : [options.load]);
  if (Math.max(...loads) > 1)
    throw new InputError(`a line cannot bring a load of ${Math.max(...loads)}; the most is 1`);
  const contenders = await Promise.all(
    [...new Set([REFERENCE, ...schedulers])].map((name) => contenderOf(name, board.ports)),
  );
  const points = contenders.flatMap((contender) =>
    loads.map((load) => ({ contender, load, pattern, slots, runs, seed: emulator.seed })),
  );
  const rows = await sweep(new URL('../app/study.js', import.meta.url).href, studyPoint, points, options);
  const curves = (pointOf: (row: StudyRow) => Curve['points']): Curve[] =>
    contenders.map(({ name }) => ({
      name,
      points: rows.filter(({ scheduler }) => scheduler === name).flatMap(pointOf),
    }));
  writeSweep(options, rows, () =>
    drawIntervalPlots(
      `${board.ports} ports, ${pattern} traffic: ${runs} runs of ${slots} slots, 95% intervals`,
      'load',
      [
        {
          yLabel: 'mean delay in slots, until saturation',
          isLogarithmic: true,
          curves: curves(({ load, meanDelaySlots, delayMarginSlots, saturated }) =>
            meanDelaySlots && !saturated ? [[load, meanDelaySlots, delayMarginSlots ?? 0]] : [],
          ),
        },
        {
          yLabel: 'throughput',
          isLogarithmic: false,
          curves: curves((row) => [[row.load, row.throughput, row.throughputMargin]]),
        },
      ],
    ),
  );
  print(options, rows, () =>
    table(
      ['scheduler', 'load', 'throughput', '±', 'mean delay', '±', ''],
      rows.map((row) => [
        row.scheduler,
        row.load,
        row.throughput.toFixed(4),
        row.throughputMargin.toFixed(4),
        row.meanDelaySlots?.toFixed(2) ?? null,
        row.delayMarginSlots?.toFixed(2) ?? null,
        row.violations > 0 ? 'failed its check' : row.saturated ? 'saturated' : '',
      ]),
    ),
  );
  if (rows.some(({ violations }) => violations > 0)) process.exitCode = 1;
  return true;
}
