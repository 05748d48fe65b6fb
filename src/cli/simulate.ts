import { InvalidArgumentError, Option, type Command } from 'commander';
import { emulatedBoard, withTraffic, type TrafficChoice } from '../app/from-config.js';
import { Simulation } from '../app/simulation.js';
import { loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import type { Stats } from '../controller/controller.js';
import { drawLinePlots, type Series } from '../drawing/line-plot.js';
import { InputError } from '../kernels/errors.js';
import { addStudyOptions, runStudy, type StudyOptions } from './simulate-study.js';
import { nanoseconds, positiveNumber, wholeNumber } from './support/options.js';
import { JSON_FLAG, print, table } from './support/output.js';
import { Progress } from './support/progress.js';
import { addTrafficOptions } from './support/read-options.js';
import { statsText } from './support/status-text.js';
import { addSweepOptions, sweep, writeSweep } from './support/sweep.js';

interface SimulateOptions extends TrafficChoice, StudyOptions {
  readonly frames: number;
  readonly followCells?: boolean;
  readonly planTime?: number;
}

const DETAILS = [
  'firstViolation',
  'reorderedCells',
  'promisedLagSlots',
  'leastLagSlots',
  'mostLagSlots',
  'checkedBatches',
];
const SWEEP_COLUMNS = [
  'load',
  'deliveredLoad',
  'droppedLoad',
  'backlogFrames',
  'unguaranteedFrames',
  'violations',
];
const MOST_LOADS = 1000;
const FRAMES_BETWEEN_PROGRESS = 16;

export function addSimulate(program: Command): void {
  const command = addTrafficOptions(program.command('simulate'))
    .description('run the daemon and the emulator in virtual time')
    .argument('<config>', 'a board configuration')
    .option('--frames <count>', 'how long to run', wholeNumber(1), 1000)
    .option('--follow-cells', 'follow each cell, to check order and lag')
    .option('--plan-time <time>', 'how long each plan takes (default: a tenth of a frame)', nanoseconds)
    .addOption(
      new Option('--loads <loads>', 'sweep these loads: 0.5,0.9 or first:last:step')
        .argParser(loadList)
        .conflicts('load'),
    );
  addSweepOptions(addStudyOptions(command))
    .option(...JSON_FLAG)
    .action(async (path: string, options: SimulateOptions) => {
      const config = withTraffic(loadConfig(path), options);
      if (await runStudy(config, options)) return;
      if (options.loads) await sweepLoads(config, options.loads, options);
      else simulateOnce(config, options);
    });
}

function simulateOnce(config: Config, options: SimulateOptions): void {
  if ((options.csv ?? options.svg) !== undefined)
    throw new InputError('--csv and --svg are for a sweep; add --loads');
  const progress = new Progress(options.frames, 'frames');
  const simulation = createSimulation(config, options);
  try {
    while (simulation.frames < options.frames) {
      simulation.run(Math.min(FRAMES_BETWEEN_PROGRESS, options.frames - simulation.frames));
      progress.show(simulation.frames);
    }
  } finally {
    progress.end();
  }
  const { families, stats } = simulation.result();
  print(options, { families, ...stats }, () => statsText(stats, DETAILS));
  if (stats.violations !== 0) process.exitCode = 1;
}

function createSimulation(config: Config, { followCells, planTime }: SimulateOptions): Simulation {
  return new Simulation(config, {
    followCells,
    planUs: planTime === undefined ? undefined : () => planTime / 1000,
  });
}

/** One point of a load sweep. The loads that it measures are means over all lines. */
export function simulateLoad([config, load, options]: readonly [Config, number, SimulateOptions]): Stats {
  const simulation = createSimulation(withTraffic(config, { load }), options);
  simulation.run(options.frames);
  const { stats } = simulation.result();
  const { ports, lineCells } = emulatedBoard(config).geometry;
  const inFrames = (counter: string): number => Number(stats[counter]) / (ports * lineCells);
  return {
    load,
    offeredLoad: inFrames('cellsOffered') / options.frames,
    deliveredLoad: inFrames('cellsDelivered') / options.frames,
    droppedLoad: inFrames('cellsDropped') / options.frames,
    backlogFrames: inFrames('cellsQueued'),
    ...stats,
  };
}

async function sweepLoads(config: Config, loads: number[], options: SimulateOptions): Promise<void> {
  const points = loads.map((load) => [config, load, options] as const);
  const rows = await sweep(import.meta.url, simulateLoad, points, options);
  const series = (name: string, key: string): Series => ({
    name,
    points: rows.map((row) => [Number(row.load), Number(row[key])]),
  });
  writeSweep(options, rows, () =>
    drawLinePlots(`${config.name}: ${options.frames} frames at each load`, 'load of the busiest line', [
      {
        yLabel: 'mean share of the line rate',
        series: ['offered', 'delivered', 'dropped'].map((name) => series(name, `${name}Load`)),
      },
      { yLabel: 'frames at the line rate', series: [series('backlog at the end', 'backlogFrames')] },
    ]),
  );
  print(options, rows, () =>
    table(
      SWEEP_COLUMNS,
      rows.map((row) => SWEEP_COLUMNS.map((name) => row[name])),
    ),
  );
  if (rows.some(({ violations }) => violations !== 0)) process.exitCode = 1;
}

function loadList(text: string): number[] {
  const numbers = text.split(/[:,]/).map(positiveNumber(16));
  const [first, last, step] = numbers;
  const isRange = text.includes(':');
  const count = isRange ? Math.floor((last - first) / step + 1e-9) + 1 : numbers.length;
  if (!(count >= 1 && count <= MOST_LOADS) || (isRange && !/^[^:,]+:[^:,]+:[^:,]+$/.test(text)))
    throw new InvalidArgumentError(`Expected up to ${MOST_LOADS} loads, such as 0.5,0.9 or 0.1:1:0.1.`);
  if (!isRange) return numbers.sort((a, b) => a - b);
  return Array.from({ length: count }, (_, index) => Number((first + index * step).toPrecision(12)));
}
