import type { Command } from 'commander';
import { withTraffic, type TrafficChoice } from '../app/emulation.js';
import { geometryOf } from '../config/geometry.js';
import { loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { JSON_FLAG, nanoseconds, wholeNumber } from '../contract/flags.js';
import { isPlannerPath } from '../families/circuit/part.js';
import { InputError } from '../kernels/errors.js';
import { requireFile } from '../traffic/text-file.js';
import { addStudyOptions, runStudy, type StudyOptions } from './simulate-study.js';
import {
  addLoadSweepOptions,
  createSimulation,
  sweepLoads,
  type LoadSweepOptions,
} from './simulate-sweep.js';
import { print, remark } from './support/output.js';
import { portTable } from './support/port-text.js';
import { Progress } from './support/progress.js';
import { addTrafficOptions } from './support/read-options.js';
import { statsText } from './support/status-text.js';
import { addSweepOptions } from './support/sweep.js';

type SimulateOptions = TrafficChoice & StudyOptions & LoadSweepOptions & { readonly algorithm?: string };

const DETAILS = [
  'firstViolation',
  'plannerFailure',
  'reorderedCells',
  'promisedLagSlots',
  'leastLagSlots',
  'mostLagSlots',
  'checkedBatches',
];
const FRAMES_BETWEEN_PROGRESS = 16;

export function define(command: Command): void {
  addTrafficOptions(command)
    .argument('<config>', 'a board configuration')
    .option('--frames <count>', 'how long to run', wholeNumber(1), 1000)
    .option('--algorithm <id>', "in place of the configuration's planner; a path runs your own")
    .option('--follow-cells', 'follow each cell, to check order and lag')
    .option('--plan-time <time>', 'how long each plan takes (default: a tenth of a frame)', nanoseconds);
  addSweepOptions(addStudyOptions(addLoadSweepOptions(command)))
    .option(...JSON_FLAG)
    .action(async (path: string, options: SimulateOptions) => {
      const config = withTraffic(await withAlgorithm(await loadConfig(path), options.algorithm), options);
      if (await runStudy(config, options)) return;
      if (options.loads ?? options.policies) await sweepLoads(config, options);
      else simulateOnce(config, options);
    });
}

async function withAlgorithm(config: Config, name: string | undefined): Promise<Config> {
  if (name === undefined) return config;
  const { board, control } = config;
  const fabric = board && geometryOf(board).circuit;
  if (!fabric) throw new InputError('--algorithm is for a board with a circuit fabric');
  const { requireRunnable } = await import('../families/circuit/planners/algorithms.js');
  if (!isPlannerPath(name)) requireRunnable(name, { ...fabric, packetRate: fabric.packetCells });
  const algorithm = isPlannerPath(name) ? requireFile(name) : name;
  return { ...config, control: { ...control, circuit: { ...control.circuit, algorithm } } };
}

function simulateOnce(config: Config, options: SimulateOptions): void {
  if ((options.csv ?? options.svg) !== undefined)
    throw new InputError('--csv and --svg are for a sweep; add --loads or --policies');
  const simulation = createSimulation(config, options);
  simulation.replay?.notes.forEach(remark);
  const progress = new Progress(options.frames, 'frames');
  try {
    while (simulation.frames < options.frames) {
      simulation.run(Math.min(FRAMES_BETWEEN_PROGRESS, options.frames - simulation.frames));
      progress.show(simulation.frames);
    }
  } finally {
    progress.end();
  }
  const { families, stats, byPort } = simulation.result();
  const { portNames } = config;
  print(options, { families, ...stats, portNames, ...byPort }, () =>
    [statsText(stats, DETAILS), ...(byPort ? [portTable(byPort, portNames)] : [])].join('\n\n'),
  );
  if (stats.violations !== 0) process.exitCode = 1;
}
