// The options that `plan` and `verify` share.
import { Option, type Command } from 'commander';
import { switchingOption, wholeNumber } from '../../contract/flags.js';
import type { PlannerOptions } from '../../families/circuit/planners/planner.js';
import { InputError } from '../../kernels/errors.js';
import { readTrafficFile } from '../../traffic/read.js';
import type { ReadOptions } from '../../traffic/traffic-file.js';
import { addCellOptions, toCells, type CellOptions } from './cells.js';
import { addReadOptions } from './read-options.js';

export interface DemandOptions extends ReadOptions, CellOptions, Omit<PlannerOptions, 'ports'> {
  readonly record: number;
}

export function addDemandOptions(command: Command, needsFabric = true): Command {
  return addCellOptions(addReadOptions(command))
    .option('--record <index>', 'which matrix of the file, from 0', wholeNumber(), 0)
    .addOption(
      new Option('--reconfig-slots <slots>', 'the length of a set-up')
        .argParser(wholeNumber())
        .makeOptionMandatory(needsFabric),
    )
    .option('--planes <count>', 'parallel switches (default: 1)', wholeNumber(1))
    .addOption(switchingOption(command))
    .option('--frame-slots <slots>', 'end inside this frame, serving as much as possible', wholeNumber(1))
    .option('--packet-rate <ratio>', 'cells a slot that a packet switch carries for each port')
    .option(
      '--batch-slots <slots>',
      'the T of the guaranteed planners (default: the largest line sum)',
      wholeNumber(1),
    )
    .option('--configurations <count>', 'the K of adaptive and srf (default: the best)', wholeNumber(1));
}

export function readDemand(path: string, options: DemandOptions): { ports: number; cells: Float64Array } {
  const file = readTrafficFile(path, options);
  if (options.record >= file.records) {
    throw new InputError(
      `${path} has records 0 to ${file.records - 1}, so there is no record ${options.record}`,
    );
  }
  return { ports: file.ports, cells: toCells(file, options.record, options) };
}
