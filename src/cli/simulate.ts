import type { Command } from 'commander';
import { withTraffic, type TrafficChoice } from '../app/from-config.js';
import { Simulation } from '../app/simulation.js';
import { loadConfig } from '../config/load.js';
import { addTrafficOptions, nanoseconds, wholeNumber } from './support/options.js';
import { JSON_FLAG, print, type JsonOption } from './support/output.js';
import { statsText } from './support/status-text.js';

interface SimulateOptions extends TrafficChoice, JsonOption {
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

export function addSimulate(program: Command): void {
  addTrafficOptions(program.command('simulate'))
    .description('run the daemon and the emulator in virtual time')
    .argument('<config>', 'a board configuration')
    .option('--frames <count>', 'how long to run', wholeNumber(1), 1000)
    .option('--follow-cells', 'follow each cell, to check order and lag')
    .option('--plan-time <time>', 'how long each plan takes (default: a tenth of a frame)', nanoseconds)
    .option(...JSON_FLAG)
    .action((path: string, options: SimulateOptions) => {
      const { followCells, planTime } = options;
      const planUs = planTime === undefined ? undefined : () => planTime / 1000;
      const simulation = new Simulation(withTraffic(loadConfig(path), options), { followCells, planUs });
      simulation.run(options.frames);
      const { families, stats } = simulation.result();
      print(options, { families, ...stats }, () => statsText(stats, DETAILS));
      if (stats.violations !== 0) process.exitCode = 1;
    });
}
