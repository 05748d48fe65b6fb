import type { Command } from 'commander';
import type { DaemonStatus } from '../app/daemon.js';
import { loadConfig } from '../config/load.js';
import { boardName, brokerUrl } from '../config/schema.js';
import { InputError, quote } from '../kernels/errors.js';
import { reachable } from '../link/address.js';
import { DEFAULT_MQTT_PORT } from '../telemetry/topics.js';
import { nanoseconds, port } from './support/options.js';
import { JSON_FLAG, print, printable, type JsonOption } from './support/output.js';
import { statsText, TIMINGS } from './support/status-text.js';

interface CtlOptions extends JsonOption {
  readonly config?: string;
  readonly broker?: string;
  readonly mqttPort?: number;
  readonly board?: string;
  readonly timeout?: number;
}

export function addCtl(program: Command): void {
  program
    .command('ctl')
    .description('talk to a running daemon over MQTT')
    .command('status')
    .description('show its state, alarms and counters')
    .option('--config <file>', "take the broker, login and board from the daemon's configuration")
    .option('--broker <url>', 'default: the embedded broker on this machine')
    .option('--mqtt-port <port>', `that broker's port (default: ${DEFAULT_MQTT_PORT})`, port)
    .option('--board <name>', 'default: the only one running')
    .option('--timeout <time>', 'default: 5s', nanoseconds)
    .option(...JSON_FLAG)
    .action(async (options: CtlOptions) => {
      const status = (await ask('status', options)) as DaemonStatus;
      print(options, status, () => statusText(status));
    });
}

async function ask(command: string, options: CtlOptions): Promise<unknown> {
  const config = options.config === undefined ? undefined : loadConfig(options.config);
  const embedded = `mqtt://${reachable(config?.mqtt.host ?? '127.0.0.1')}:${options.mqttPort ?? config?.mqtt.port ?? DEFAULT_MQTT_PORT}`;
  const url = options.broker ?? config?.mqtt.url ?? embedded;
  const board = options.board ?? config?.name;
  if (!brokerUrl.safeParse(url).success)
    throw new InputError('--broker must start mqtt://, mqtts://, ws:// or wss://');
  if (!boardName.optional().safeParse(board).success)
    throw new InputError(`${quote(board)} is not a board's name`);
  // A configuration's login is for its own broker alone.
  const login = options.broker === undefined ? { ...config?.mqtt, url } : { url };
  const { askDaemon } = await import('../telemetry/remote.js');
  return askDaemon(login, board, command, Math.ceil((options.timeout ?? 5e9) / 1e6));
}

function statusText({ state, alarms, info, stats }: DaemonStatus): string {
  return [
    printable(`${String(info.name)} is ${state} on ${String(info.link)}`),
    ...alarms.map(({ id, message }) => printable(`alarm ${id}: ${message}`)),
    '',
    statsText(stats, TIMINGS),
  ].join('\n');
}
