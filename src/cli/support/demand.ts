// The options that `plan`, `verify` and `inspect` share.
import { Option, type Command } from 'commander';
import { InputError } from '../../kernels/errors.js';
import type { PlannerOptions } from '../../systems/circuit/planner.js';
import { readTrafficFile } from '../../traffic/read.js';
import type { ReadOptions } from '../../traffic/traffic-file.js';
import { printable } from './output.js';
import { positiveNumber, switchingOption, wholeNumber } from './options.js';

export interface DemandOptions extends ReadOptions, Omit<PlannerOptions, 'ports'> {
  readonly record: number;
  readonly scale: number;
}

export function addReadOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--layout <layout>', 'one matrix, or a matrix on each line').choices(['matrix', 'series']),
    )
    .addOption(
      new Option('--decimal <mark>', 'settles whether 1,234 is a fraction').choices(['point', 'comma']),
    );
}

export function addDemandOptions(command: Command, needsFabric = true): Command {
  return addReadOptions(command)
    .option('--record <index>', 'which matrix of the file, from 0', wholeNumber(), 0)
    .option('--scale <factor>', "cells for each of the file's units", positiveNumber(), 1)
    .addOption(
      new Option('--reconfig-slots <slots>', 'the length of a set-up')
        .argParser(wholeNumber())
        .makeOptionMandatory(needsFabric),
    )
    .option('--planes <count>', 'parallel switches (default: 1)', wholeNumber(1))
    .addOption(switchingOption())
    .option('--frame-slots <slots>', 'end inside this frame, serving as much as possible', wholeNumber(1))
    .option('--packet-rate <ratio>', 'cells a slot that a packet switch carries for each port')
    .option(
      '--batch-slots <slots>',
      'the T of the guaranteed planners (default: the largest line sum)',
      wholeNumber(1),
    )
    .option('--configurations <count>', 'the K of adaptive and srf (default: the best)', wholeNumber(1));
}

/** Fractions are rounded up, so that no flow vanishes, and the user is told. */
export function readDemand(path: string, options: DemandOptions): { ports: number; cells: Float64Array } {
  const file = readTrafficFile(path, options);
  if (options.record >= file.records) {
    throw new InputError(
      `${path} has records 0 to ${file.records - 1}, so there is no record ${options.record}`,
    );
  }
  // Fifteen digits shed the error of the multiplication, which would round 0.07 × 100 up to 8.
  const scaled = file.matrix(options.record).map((value) => {
    const cells = value * options.scale;
    return Number.isInteger(cells) ? cells : Number(cells.toPrecision(15));
  });
  const fractions = scaled.filter((value) => !Number.isInteger(value)).length;
  if (fractions > 0)
    console.error(`heddle: ${printable(path)}: rounded ${fractions} values up to whole cells`);
  return { ports: file.ports, cells: scaled.map(Math.ceil) };
}
