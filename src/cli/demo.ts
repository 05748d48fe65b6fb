import type { Command } from 'commander';
import { emulatorOptions, withTraffic, type TrafficChoice } from '../app/emulation.js';
import { withPorts, type PortChoice } from '../app/from-config.js';
import { launch } from '../app/launch.js';
import { loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { JSON_FLAG, nanoseconds, port, type JsonOption } from '../contract/flags.js';
import { codeOf, memberOf, partsIn } from '../families/index.js';
import { listing } from '../kernels/text.js';
import { formatLinkAddress } from '../link/address.js';
import { CAPTURE_FLAG, startCapture } from './support/capture-option.js';
import { elapsed, interrupted } from './support/lifetime.js';
import { print, remark } from './support/output.js';
import { addTrafficOptions } from './support/read-options.js';
import { shippedPath } from './support/shipped.js';
import { statsText, TIMINGS } from './support/status-text.js';
import { fitHeapTo } from './support/small-heap.js';

interface DemoOptions extends TrafficChoice, PortChoice, JsonOption {
  readonly config?: string;
  readonly duration?: number;
  readonly capture?: string;
}

const DEFAULT_CONFIG = shippedPath('board-configs/line-cards.yaml');

export function define(command: Command): void {
  addTrafficOptions(command)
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
  const config = await configure(options);
  // Bad traffic is reported here, as bad input, and not later by the emulator's process.
  emulatorOptions(config).replay?.notes.forEach(remark);
  fitHeapTo(config.board);
  const { daemon, link, failed, stop } = await launch(config, {
    load: () => configure(options),
    statePath: config.state.file,
    emulate: true,
    recorder: startCapture(options.capture, formatLinkAddress(config.link)),
  });
  try {
    const { dashboardUrl, brokerUrl } = daemon.outlets;
    const addresses = listing({
      dashboard: dashboardUrl,
      broker: `${brokerUrl} (topics heddle/${config.name}/#)`,
      board: `${link} (emulated, ${config.board?.ports ?? 0} ports)`,
    });
    console[options.json ? 'error' : 'log'](
      `${addresses}\n${options.duration ? '' : 'Press Ctrl-C to stop.\n'}`,
    );
    const failure = await Promise.race([stopped, elapsed(options.duration), failed]);
    if (failure) throw failure;
    const { stats } = daemon.status();
    print(options, stats, () => statsText(stats, TIMINGS));
    if (stats.violations !== 0) process.exitCode = 1;
  } finally {
    await stop();
  }
}

async function configure(options: DemoOptions): Promise<Config> {
  const loaded = await loadConfig(options.config ?? DEFAULT_CONFIG);
  const chosen = withTraffic(loaded, options);
  const config = options.config === undefined ? grownToFit(chosen, loaded.board?.ports ?? 1) : chosen;
  return withPorts(config, options);
}

/** Reports and tables grow with the square of the ports, so a larger file gets a longer frame and a faster line. */
function grownToFit(config: Config, designedPorts: number): Config {
  const { board, emulator, link } = config;
  if (!board || board.ports <= designedPorts || link.kind !== 'serial') return config;
  const factor = Math.ceil(board.ports / designedPorts);
  const grown = partsIn(board).map(
    (part) => [part.name, codeOf(part).grown?.(memberOf(board, part), factor)] as const,
  );
  return {
    ...config,
    link: { ...link, baud: 2 * factor * link.baud },
    board: {
      ...board,
      frame: factor * board.frame,
      queue: factor * board.queue,
      ...Object.fromEntries(grown),
    },
    emulator: {
      ...emulator,
      bankSize: factor ** 2 * emulator.bankSize,
      messageSize: factor * emulator.messageSize,
    },
  };
}
