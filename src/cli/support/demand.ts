// The options that `plan` and `verify` share: a switch, and one matrix of cells for it.
import type { Command } from 'commander';
import { wholeNumber } from '../../contract/flags.js';
import type { PlannerOptions } from '../../families/circuit/planners/planner.js';
import { InputError } from '../../kernels/errors.js';
import { placedOn } from '../../traffic/placement.js';
import { readTrafficFile } from '../../traffic/read.js';
import type { ReadOptions } from '../../traffic/traffic-file.js';
import { addCellOptions, toCells, type CellOptions } from './cells.js';
import { addFabricOptions, fabricOf, type Fabric, type FabricOptions } from './fabric-options.js';
import { remark } from './output.js';
import { addReadOptions } from './read-options.js';

export interface DemandOptions extends ReadOptions, CellOptions, FabricOptions {
  readonly record: number;
}

export interface Demand extends Fabric {
  readonly rules: PlannerOptions;
  readonly cells: Float64Array;
  readonly portNames: readonly string[] | undefined;
}

export function addDemandOptions(command: Command): Command {
  addCellOptions(addFabricOptions(command.optionsGroup('The switch:')).optionsGroup('The traffic:'));
  command.option('--record <index>', 'which matrix of the file, from 0', wholeNumber(), 0);
  return addReadOptions(command.optionsGroup('How the file is read:')).optionsGroup('Options:');
}

export async function readDemand(path: string, options: DemandOptions): Promise<Demand> {
  const { rules, timing, config } = await fabricOf(options);
  const file = placedOn(readTrafficFile(path, options), config?.portNames);
  const { ports, records, names: portNames } = file;
  if (options.record >= records)
    throw new InputError(`${path} has records 0 to ${records - 1}, so there is no record ${options.record}`);
  const boardPorts = config?.board?.ports ?? ports;
  if (ports > boardPorts)
    throw new InputError(`${path} has ${ports} ports, but board.ports is ${boardPorts}`);
  if (ports < boardPorts)
    remark(`${path} has ${ports} ports, so it uses the first ${ports} of the board's ${boardPorts}`);
  const lineCells = timing?.frameNs
    ? (timing.bitsPerSecond * timing.frameNs) / 8e9 / timing.cellBytes
    : rules.frameSlots;
  const cells = toCells(file, options.record, options, { timing, lineCells });
  return { rules: { ...rules, ports }, timing, config, cells, portNames };
}
