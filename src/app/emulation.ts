// Turns a configuration into the emulator's options.
import { geometryOf } from '../config/geometry.js';
import { readingKeys } from '../config/reading.js';
import type { Config } from '../config/schema.js';
import type { EmulatorOptions } from '../emulator/emulator.js';
import { partsIn } from '../families/index.js';
import { InputError } from '../kernels/errors.js';
import { isOnlySupervised } from '../machines/supervision/part.js';
import { framedBytes } from '../protocol/framing.js';
import type { BoardDescription } from '../protocol/messages.js';
import type { AmountOptions } from '../traffic/amounts.js';
import { replayFile, replayWorkload } from '../traffic/arrivals.js';
import type { ReadOptions } from '../traffic/traffic-file.js';
import { DEFAULT_LOAD, replayOf, trafficFileOf, type Replay } from './replay.js';
import { VERSION } from './version.js';

const MESSAGES_IN_WINDOW = 4;

export function emulatedBoard({ board, link, emulator }: Config): BoardDescription {
  if (!board) throw new InputError('the configuration has no "board" section to emulate');
  const baud = emulator.baud ?? (link.kind === 'serial' ? link.baud : 0);
  return {
    identity: board.identity ?? 'emulator',
    firmware: `heddle-emulator ${VERSION}`,
    canReboot: true,
    geometry: geometryOf(board),
    limits: {
      banks: emulator.banks,
      bankBytes: emulator.bankSize,
      messageBytes: emulator.messageSize,
      windowBytes: MESSAGES_IN_WINDOW * framedBytes(emulator.messageSize),
      linkBytesPerSecond: Math.floor(baud / 10),
    },
  };
}

export function emulatorOptions(
  config: Config,
): Omit<EmulatorOptions, 'clock'> & { replay: Replay | undefined } {
  const description = emulatedBoard(config);
  const { ports, lineCells } = description.geometry;
  const { traffic, faults, seed } = config.emulator;
  const { ownTraffic } = partsIn(description.geometry).find((part) => part.ownTraffic) ?? {};
  if (traffic.file !== undefined && ownTraffic !== undefined)
    throw new InputError(`${ownTraffic}, and takes no traffic file`);
  const replay = replayOf(config, config.board?.lineRate ?? 0);
  if (replay && replay.file.ports !== ports)
    throw new InputError(`${replay.file.name} has ${replay.file.ports} ports, but board.ports is ${ports}`);
  const load = replay?.load ?? traffic.load ?? DEFAULT_LOAD;
  const machineLoad = isOnlySupervised(description.geometry) ? traffic.load : undefined;
  if ((machineLoad ?? 0) > 1)
    throw new InputError(`a supervised machine's line cannot bring a load of ${load}; the most is 1`);
  const pace = { busiestLineCells: load * lineCells, framesPerMatrix: traffic.framesPerMatrix };
  return {
    description,
    replay,
    arrivals: replay
      ? replayFile(replay.file, pace, replay.peak)
      : replayWorkload(traffic.workload, ports, seed, pace),
    seed,
    emulation: { ...config.emulator, load, machineLoad },
    faults: { ...faults, rebootEveryNanoseconds: faults.rebootEvery },
  };
}

export interface TrafficChoice extends ReadOptions, AmountOptions {
  readonly traffic?: string | undefined;
  readonly load?: number | undefined;
  readonly ownRates?: boolean | undefined;
  readonly seed?: number | undefined;
}

/** Applies the command line's traffic options. The ports follow a file given there, and take their names from any. */
export function withTraffic(config: Config, choice: TrafficChoice): Config {
  const {
    traffic: path,
    load,
    unit,
    interval,
    seed,
    ownRates = unit === undefined ? undefined : true,
  } = choice;
  const reading = Object.entries(choice).filter(([key]) => key in readingKeys);
  const chosen = [...Object.entries({ file: path, unit, interval }), ...reading];
  const { board, emulator } = config;
  const traffic = {
    ...emulator.traffic,
    ...Object.fromEntries(chosen.filter(([, value]) => value !== undefined)),
    ...(ownRates && { ownRates, load: undefined }),
    ...(load !== undefined && { ownRates: false, load }),
  };
  const changed = { ...config, emulator: { ...emulator, traffic, seed: seed ?? emulator.seed } };
  const isSettled = !board || (path === undefined && config.portNames !== undefined);
  const file = isSettled ? undefined : trafficFileOf(changed);
  if (!board || !file) return changed;
  return {
    ...changed,
    portNames: file.names?.slice(),
    board: path === undefined ? board : { ...board, ports: file.ports },
  };
}
