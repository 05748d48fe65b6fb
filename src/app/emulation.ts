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
import { replayFile, replayWorkload } from '../traffic/arrivals.js';
import { readTrafficFile } from '../traffic/read.js';
import type { ReadOptions } from '../traffic/traffic-file.js';
import { VERSION } from './version.js';

const MESSAGES_IN_WINDOW = 4;
const DEFAULT_LOAD = 0.8;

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

export function emulatorOptions(config: Config): Omit<EmulatorOptions, 'clock'> {
  const description = emulatedBoard(config);
  const { ports, lineCells } = description.geometry;
  const { traffic, faults, seed } = config.emulator;
  const { load = DEFAULT_LOAD } = traffic;
  const machineLoad = isOnlySupervised(description.geometry) ? traffic.load : undefined;
  if ((machineLoad ?? 0) > 1)
    throw new InputError(`a supervised machine's line cannot bring a load of ${load}; the most is 1`);
  const pace = { busiestLineCells: load * lineCells, framesPerMatrix: traffic.framesPerMatrix };
  const { ownTraffic } = partsIn(description.geometry).find((part) => part.ownTraffic) ?? {};
  if (traffic.file !== undefined && ownTraffic !== undefined)
    throw new InputError(`${ownTraffic}, and takes no traffic file`);
  const file = traffic.file === undefined ? undefined : readTrafficFile(traffic.file, traffic);
  if (file && file.ports !== ports) {
    throw new InputError(`${file.name} has ${file.ports} ports, but board.ports is ${ports}`);
  }
  const arrivals = file ? replayFile(file, pace) : replayWorkload(traffic.workload, ports, seed, pace);
  return {
    description,
    arrivals,
    seed,
    emulation: { ...config.emulator, load, machineLoad },
    faults: { ...faults, rebootEveryNanoseconds: faults.rebootEvery },
  };
}

export interface TrafficChoice extends ReadOptions {
  readonly traffic?: string | undefined;
  readonly load?: number | undefined;
  readonly seed?: number | undefined;
}

/** Applies the command line's traffic options. The port count follows a traffic file. */
export function withTraffic(config: Config, choice: TrafficChoice): Config {
  const { traffic: file, load, seed } = choice;
  const reading = Object.entries(choice).filter(([key]) => key in readingKeys);
  const { board, emulator } = config;
  const chosen = [...Object.entries({ file, load }), ...reading];
  const traffic = {
    ...emulator.traffic,
    ...Object.fromEntries(chosen.filter(([, value]) => value !== undefined)),
  };
  return {
    ...config,
    board: board && file !== undefined ? { ...board, ports: readTrafficFile(file, traffic).ports } : board,
    emulator: { ...emulator, traffic, seed: seed ?? emulator.seed },
  };
}
