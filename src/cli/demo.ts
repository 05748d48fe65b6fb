import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { spawnEmulator, type EmulatorChild } from '../app/emulator-child.js';
import { emulatorOptions, withTraffic, type TrafficChoice } from '../app/from-config.js';
import { loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { formatLinkAddress } from '../link/address.js';
import { CAPTURE_FLAG, startCapture } from './support/capture-option.js';
import { elapsed, interrupted } from './support/lifetime.js';
import { nanoseconds, port } from './support/options.js';
import { JSON_FLAG, listing, print, type JsonOption } from './support/output.js';
import { addTrafficOptions } from './support/read-options.js';
import { statsText, TIMINGS } from './support/status-text.js';

interface DemoOptions extends TrafficChoice, JsonOption {
  readonly config?: string;
  readonly mqttPort?: number;
  readonly httpPort?: number;
  readonly duration?: number;
  readonly capture?: string;
}

const DEFAULT_CONFIG = fileURLToPath(new URL('../../board-configs/line-cards.yaml', import.meta.url));

export function addDemo(program: Command): void {
  addTrafficOptions(program.command('demo'))
    .description('run an emulated board, the daemon, a broker and the dashboard')
    .option('--config <file>', 'a board configuration (default: 16 line cards on a serial line)')
    .option('--mqtt-port <port>', "the broker's port (default: 1883, or any if that is taken)", port)
    .option('--http-port <port>', "the dashboard's port (default: 8080, or any if that is taken)", port)
    .option('--duration <time>', 'stop after this long, such as 10s', nanoseconds)
    .option(...CAPTURE_FLAG)
    .option(...JSON_FLAG)
    .action(demo);
}

async function demo(options: DemoOptions): Promise<void> {
  const stopped = interrupted();
  const config = configure(options);
  // Loaded late, so that other commands do not wait for serialport and MQTT.
  const [{ Daemon }, { createLogger }] = await Promise.all([
    import('../app/daemon.js'),
    import('../telemetry/log.js'),
  ]);
  const surroundings = { load: () => configure(options), statePath: config.state.file };
  const capture = startCapture(options.capture, formatLinkAddress(config.link));
  const daemon = new Daemon(config, surroundings, createLogger(config.log.level), capture);
  let emulator: EmulatorChild | undefined;
  try {
    await daemon.open(true);
    emulator = await spawnEmulator(config);
    daemon.drive(emulator.address);
    const { dashboardUrl, brokerUrl } = daemon.outlets;
    const addresses = listing({
      dashboard: dashboardUrl,
      broker: `${brokerUrl} (topics heddle/${config.name}/#)`,
      board: `${formatLinkAddress(emulator.address)} (emulated, ${config.board?.ports ?? 0} ports)`,
    });
    console[options.json ? 'error' : 'log'](
      `${addresses}\n${options.duration ? '' : 'Press Ctrl-C to stop.\n'}`,
    );
    const failure = await Promise.race([stopped, elapsed(options.duration), daemon.failed, emulator.ended]);
    if (failure) throw failure;
    const { stats } = daemon.status();
    print(options, stats, () => statsText(stats, TIMINGS));
    if (stats.violations !== 0) process.exitCode = 1;
  } finally {
    await daemon.stop();
    await emulator?.stop();
    await capture?.close();
  }
}

function configure(options: DemoOptions): Config {
  const loaded = loadConfig(options.config ?? DEFAULT_CONFIG);
  const chosen = withTraffic(loaded, options);
  const config = options.config === undefined ? grownToFit(chosen, loaded.board?.ports ?? 1) : chosen;
  // Bad traffic is reported here, as bad input, and not later by the emulator's process.
  emulatorOptions(config);
  return {
    ...config,
    mqtt: { ...config.mqtt, port: options.mqttPort ?? config.mqtt.port },
    dashboard: { ...config.dashboard, port: options.httpPort ?? config.dashboard.port },
  };
}

/** Reports and tables grow with the square of the ports, so a larger file gets a longer frame and a faster line. */
function grownToFit(config: Config, designedPorts: number): Config {
  const { board, emulator, link } = config;
  if (!board?.circuit || board.ports <= designedPorts || link.kind !== 'serial') return config;
  const factor = Math.ceil(board.ports / designedPorts);
  return {
    ...config,
    link: { ...link, baud: 2 * factor * link.baud },
    board: {
      ...board,
      frame: factor * board.frame,
      queue: factor * board.queue,
      buffer: board.buffer && {
        ...board.buffer,
        head: factor * board.buffer.head,
        tail: factor * board.buffer.tail,
        memory: factor * board.buffer.memory,
      },
      circuit: { ...board.circuit, tableDepth: factor * board.circuit.tableDepth },
    },
    emulator: {
      ...emulator,
      bankSize: factor ** 2 * emulator.bankSize,
      messageSize: factor * emulator.messageSize,
    },
  };
}
