import type { Command } from 'commander';
import type { DaemonStatus } from '../app/daemon.js';
import { loadConfig } from '../config/load.js';
import { boardName } from '../config/schema.js';
import type { CommandInfo } from '../contract/command.js';
import { JSON_FLAG, nanoseconds, port, type JsonOption } from '../contract/flags.js';
import { InputError, quote } from '../kernels/errors.js';
import { listing, printable, table } from '../kernels/text.js';
import { toJson } from '../telemetry/json.js';
import { Remote } from '../telemetry/remote.js';
import { DEFAULT_MQTT_PORT } from '../telemetry/topics.js';
import { addBrokerOptions, loginFor, type BrokerOptions } from './support/broker-options.js';
import { argumentsFrom, usageOf } from './support/command-words.js';
import { print } from './support/output.js';
import { statsText, TIMINGS } from './support/status-text.js';

interface CtlOptions extends BrokerOptions, JsonOption {
  readonly board?: string;
  readonly id?: string;
  readonly timeout?: number;
}

const HELP = `
Commands:
  boards                 every board on the broker
  status                 state, alarms and counters
  commands               all that this board takes, with their arguments
  pause, resume          stop and start planning
  reload                 read the configuration again
  planner <algorithm>    change a circuit fabric's planner
  drain, undrain <port>  take one of its ports out of service, or put it back
  reserve <input> <output> <rate>, release <input> <output>, reservations
                         a slot table's rates, such as 0.25 or 1/4 of a line
  connect <input> <output>, disconnect <input>
                         the standing connections of a fabric with no scheduler`;

export function define(command: Command): void {
  addBrokerOptions(command)
    .argument('<command>', 'see below')
    .argument('[arguments...]', 'values in order, or name=value; a value is YAML, or @file')
    .option('--mqtt-port <port>', `the embedded broker's port (default: ${DEFAULT_MQTT_PORT})`, port)
    .option('--board <name>', "default: the configuration's, or the only one running")
    .option('--id <text>', 'a command acts once for one id, so give one to retry safely')
    .option('--timeout <time>', 'default: 5s', nanoseconds)
    .option(...JSON_FLAG)
    .addHelpText('after', HELP)
    .action(async (name: string, words: string[], options: CtlOptions) => {
      const config = options.config === undefined ? undefined : await loadConfig(options.config);
      const board = options.board ?? config?.name;
      if (!boardName.optional().safeParse(board).success)
        throw new InputError(`${quote(board)} is not a board's name`);
      const login = loginFor(options, config);
      await Remote.with(login, Math.ceil((options.timeout ?? 5e9) / 1e6), async (remote) => {
        if (name === 'boards') await listBoards(remote, options);
        else await send(remote, board ?? (await remote.onlyBoard()), name, words, options);
      });
    });
}

async function listBoards(remote: Remote, options: CtlOptions): Promise<void> {
  const boards = [...(await remote.boards())];
  const list = boards.map(([name, state]) => ({ name, state }));
  print(options, list, () => table(['board', 'state'], boards));
}

/** The daemon says what it takes, so this knows no family's commands. */
async function send(
  remote: Remote,
  board: string,
  name: string,
  words: string[],
  options: CtlOptions,
): Promise<void> {
  const commands = (await remote.ask(board, 'commands')).data as CommandInfo[];
  const command = commands.find((each) => each.name === name);
  if (!command) {
    const names = commands.map((each) => each.name).join(', ');
    throw new InputError(`${board} has no command ${quote(name)} now; choose from ${names}`);
  }
  const { data, repeated, warning } = await remote.ask(
    board,
    name,
    argumentsFrom(words, command),
    options.id,
  );
  if (repeated) console.error('heddle: this id was seen before, so nothing was done again');
  if (warning !== undefined) console.error(`heddle: ${printable(warning)}`);
  print(options, data, () => answerText(name, data));
}

function answerText(command: string, data: unknown): string {
  if (command === 'status') return statusText(data as DaemonStatus);
  if (command === 'commands')
    return table(
      ['command', 'job'],
      (data as CommandInfo[]).map((each) => [usageOf(each), each.summary]),
    );
  if (data === null) return 'done';
  if (command === 'reservations') {
    const columns = [
      'input',
      'output',
      'rate',
      'cells',
      'burstCells',
      'delayBoundSlots',
      'delayBoundMicroseconds',
    ];
    return table(
      columns,
      (data as Record<string, number | string>[]).map((flow) => columns.map((name) => flow[name])),
    );
  }
  if (typeof data !== 'object' || Array.isArray(data)) return printable(toJson(data));
  const texts = Object.entries(data).map(
    ([key, value]) => [key, typeof value === 'string' ? value : toJson(value)] as const,
  );
  return listing(Object.fromEntries(texts)) || 'done';
}

function statusText({ state, alarms, info, stats }: DaemonStatus): string {
  return [
    printable(`${String(info.name)} is ${state} on ${String(info.link)}`),
    ...alarms.map(({ id, message }) => printable(`alarm ${id}: ${message}`)),
    '',
    statsText(stats, [...TIMINGS, 'drainingPorts', 'drainedPorts']),
  ].join('\n');
}
