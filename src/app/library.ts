// The simulation and the daemon, as the library offers them. Each loads its code when it is first called.
import { z } from 'zod';
import type { Config } from '../config/schema.js';
import { integer, parseProblem } from '../contract/problem.js';
import type { Alarm } from '../contract/stage.js';
import { toJson } from '../telemetry/json.js';

/** The path of a configuration, or the data that one would hold, whose paths are then from the working directory. */
export type ConfigSource = string | object;

/** What `stats` has on MQTT. docs/mqtt.md lists the rest. A counter past 2^53 is rounded. */
export interface LoopStats {
  readonly frames: number;
  readonly fallbackFrames: number;
  readonly violations: number;
  readonly cellsOffered: number;
  readonly cellsDelivered: number;
  readonly cellsDropped: number;
  readonly cellsQueued: number;
  readonly lossPercent: number;
  readonly meanDelayFrames: number;
  readonly meanDelayMilliseconds: number;
  /** Present once `auto` has taken over from a user's planner: why. */
  readonly plannerFailure?: string;
  readonly [name: string]: unknown;
}

export interface SimulateOptions {
  /** Default 1,000. */
  readonly frames?: number | undefined;
  /** A traffic file to replay. The port count follows it. */
  readonly traffic?: string | undefined;
  /** The busiest port's traffic over the line rate. A file is rescaled to it. Default 0.8. */
  readonly load?: number | undefined;
  /** Replays the file at its own rates instead. */
  readonly ownRates?: boolean | undefined;
  /** What the file's values are, such as Gb/s. With no `load`, it implies `ownRates`. */
  readonly unit?: string | undefined;
  readonly seed?: number | undefined;
}

export interface SimulationResult extends LoopStats {
  readonly families: string[];
  readonly portNames?: string[];
  readonly longestWaitFrames: number;
}

export interface DaemonOptions {
  /** Of the embedded broker and the page; 0 takes any. */
  readonly mqttPort?: number | undefined;
  readonly httpPort?: number | undefined;
  /** Drives an emulated board, as `heddle demo` does. */
  readonly emulate?: boolean | undefined;
}

export interface RunningDaemon {
  readonly brokerUrl: string;
  readonly dashboardUrl: string | undefined;
  /** Settles with the cause if it cannot go on, as when it refuses the board. It must still be stopped. */
  readonly failed: Promise<Error>;
  status(): {
    state: 'online' | 'degraded' | 'offline';
    alarms: Alarm[];
    info: Record<string, unknown>;
    stats: LoopStats;
  };
  /** Closes everything that it opened. The board runs what is committed, and then its fallback. */
  stop(): Promise<void>;
}

const tcpPort = integer(0, 65_535).optional();
const DAEMON_OPTIONS = z.strictObject({
  emulate: z.boolean().optional(),
  mqttPort: tcpPort,
  httpPort: tcpPort,
});
const SIMULATE_OPTIONS = z.strictObject({
  frames: z.int().min(1).default(1000),
  traffic: z.string().optional(),
  load: z.number().gt(0).max(16).optional(),
  ownRates: z.boolean().optional(),
  unit: z.string().optional(),
  seed: z.uint32().optional(),
});

/** Runs the daemon's loop and the emulator in virtual time, and gives what `heddle simulate --json` prints. */
export async function simulate(
  source: ConfigSource,
  options: SimulateOptions = {},
): Promise<SimulationResult> {
  const { frames, ...traffic } = parseProblem(SIMULATE_OPTIONS, options);
  const [{ loadConfig }, { withTraffic }, { Simulation }] = await Promise.all([
    import('../config/load.js'),
    import('./emulation.js'),
    import('./simulation.js'),
  ]);
  const config = withTraffic(await loadConfig(source), traffic);
  const simulation = new Simulation(config);
  try {
    simulation.run(frames);
    const { families, stats, byPort } = simulation.result();
    return JSON.parse(
      toJson({ families, ...stats, portNames: config.portNames, ...byPort }),
    ) as SimulationResult;
  } finally {
    simulation.stop();
  }
}

/** Settles once the broker and the page are open. The board may connect later, which `status` shows. */
export async function startDaemon(source: ConfigSource, options: DaemonOptions = {}): Promise<RunningDaemon> {
  const { emulate, ...ports } = parseProblem(DAEMON_OPTIONS, options);
  const [{ loadConfig, statePathOf }, { withPorts }, { launch }] = await Promise.all([
    import('../config/load.js'),
    import('./from-config.js'),
    import('./launch.js'),
  ]);
  const load = async (): Promise<Config> => withPorts(await loadConfig(source), ports);
  const config = await load();
  // Bad traffic is reported here, as bad input, and not later by the emulator's process.
  if (emulate) (await import('./emulation.js')).emulatorOptions(config);
  const statePath = typeof source === 'string' && !emulate ? statePathOf(source, config) : config.state.file;
  const { daemon, failed, stop } = await launch(config, { load, statePath, emulate });
  const { brokerUrl, dashboardUrl } = daemon.outlets;
  return {
    brokerUrl,
    dashboardUrl,
    failed,
    stop,
    status: () => JSON.parse(toJson(daemon.status())) as ReturnType<RunningDaemon['status']>,
  };
}
