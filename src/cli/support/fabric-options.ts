// A circuit switch as a user describes it, in times and rates or by a configuration, turned into slots.
import { Option, type Command } from 'commander';
import type { Config } from '../../config/schema.js';
import { bitsPerSecond, inUnits, nanoseconds, switchingOption, wholeNumber } from '../../contract/flags.js';
import { bitRate, duration } from '../../contract/units.js';
import type { CircuitSection } from '../../families/circuit/part.js';
import type { PlannerOptions } from '../../families/circuit/planners/planner.js';
import { InputError } from '../../kernels/errors.js';
import { requireRatio, toNumber } from '../../kernels/ratio.js';
import { timeText } from '../../kernels/spelling.js';

export interface FabricOptions extends Partial<Omit<PlannerOptions, 'ports'>> {
  readonly config?: string;
  readonly lineRate?: number;
  readonly reconfig?: number;
  readonly frame?: number;
  readonly speedup?: string;
  readonly cell?: number | undefined;
}

/** What slots and cells are, in time and bytes. */
export interface Timing {
  readonly bitsPerSecond: number;
  readonly cellBytes: number;
  readonly slotNs: number;
  readonly frameNs: number | undefined;
}

export interface Fabric {
  readonly rules: Omit<PlannerOptions, 'ports'>;
  /** Absent if the switch was given in slots alone. */
  readonly timing: Timing | undefined;
  readonly config: Config | undefined;
}

export const DEFAULT_CELL_BYTES = 64;

export function addFabricOptions(command: Command): Command {
  const inSlots = (flag: string, meaning: string, least: number, inTime: string): Option =>
    new Option(flag, meaning).argParser(wholeNumber(least)).conflicts(inTime);
  return command
    .option('--config <file>', 'take the switch from a configuration; other options override it')
    .option('--line-rate <rate>', 'of each port, such as 100G', bitsPerSecond)
    .option(
      '--reconfig <time>',
      'the reconfiguration delay, such as 10us',
      inUnits(duration, 'a time such as 10us', 0),
    )
    .option('--frame <time>', 'end inside this time, carrying as much as possible', nanoseconds)
    .option('--speedup <ratio>', "a switch's rate over the line rate (default: 1)")
    .option('--planes <count>', 'parallel switches (default: 1)', wholeNumber(1))
    .addOption(switchingOption(command))
    .option(
      '--packet-rate <ratio>',
      "a packet switch beside the circuits: its share of each port's rate, or a rate such as 10G",
    )
    .addOption(
      inSlots('--reconfig-slots <slots>', '--reconfig, in the times that one cell takes', 0, 'reconfig'),
    )
    .addOption(inSlots('--frame-slots <slots>', '--frame, likewise', 1, 'frame'))
    .option(
      '--batch-slots <slots>',
      'the T of the proven planners (default: the largest row or column)',
      wholeNumber(1),
    )
    .option('--configurations <count>', 'the K of adaptive and srf (default: the best)', wholeNumber(1));
}

export async function loadCircuitConfig(path: string): Promise<{ config: Config; circuit: CircuitSection }> {
  const config = await (await import('../../config/load.js')).loadConfig(path);
  const { circuit } = Object(config.board) as { circuit?: CircuitSection };
  if (!circuit) throw new InputError(`${path} describes no circuit switch; it needs board.circuit`);
  return { config, circuit };
}

export async function fabricOf(options: FabricOptions): Promise<Fabric> {
  const { config, circuit } = options.config === undefined ? {} : await loadCircuitConfig(options.config);
  const board = config?.board;
  const { lineRate = board?.lineRate, reconfig = circuit?.reconfig, reconfigSlots } = options;
  if (reconfigSlots === undefined && reconfig === undefined)
    throw new InputError(
      'describe the switch with --line-rate and --reconfig, or --config, or --reconfig-slots',
    );
  const packetBits =
    options.packetRate === undefined ? circuit?.packetRate : bitRate.safeParse(options.packetRate).data;
  if (lineRate === undefined) {
    const inUnits = Object.entries({
      reconfig,
      frame: options.frame,
      speedup: options.speedup,
      'packet-rate': packetBits || undefined,
    });
    const [flag] = inUnits.find(([, value]) => value !== undefined) ?? [];
    if (flag) throw new InputError(`--${flag} needs --line-rate, such as 100G`);
    return { rules: { ...options, reconfigSlots: reconfigSlots ?? 0 }, timing: undefined, config };
  }

  const cellBytes = options.cell ?? board?.cell ?? DEFAULT_CELL_BYTES;
  const speedup =
    options.speedup === undefined && board ? board.speedup : requireRatio('--speedup', options.speedup ?? 1);
  const frame = options.frameSlots === undefined ? (options.frame ?? board?.frame) : undefined;
  // So many slots pass in so many nanoseconds. A frame holds whole slots, as on a board.
  let slots = BigInt(lineRate) * BigInt(speedup.numerator);
  let time = 8_000_000_000n * BigInt(cellBytes) * BigInt(speedup.denominator);
  if (frame !== undefined) [slots, time] = [(BigInt(frame) * slots) / time, BigInt(frame)];
  if (slots === 0n) throw new InputError(`a frame of ${timeText(Number(time))} is too short for one cell`);
  const slotNs = Number(time) / Number(slots);
  const rules = {
    ...options,
    reconfigSlots: reconfigSlots ?? Number((BigInt(reconfig ?? 0) * slots + time - 1n) / time),
    frameSlots: frame === undefined ? options.frameSlots : Number(slots),
    planes: options.planes ?? circuit?.planes,
    switching: options.switching ?? circuit?.switching,
    tableDepth: circuit?.tableDepth,
    packetRate: packetBits ? packetBits / lineRate / toNumber(speedup) : options.packetRate,
  };
  if (frame !== undefined && rules.reconfigSlots >= Number(slots)) {
    const dark = timeText(rules.reconfigSlots * slotNs);
    throw new InputError(`a frame of ${timeText(frame)} leaves no time after a reconfiguration of ${dark}`);
  }
  const frameNs = frame ?? (rules.frameSlots && rules.frameSlots * slotNs);
  return { rules, timing: { bitsPerSecond: lineRate, cellBytes, slotNs, frameNs }, config };
}
