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
import { argumentsFrom, isPortKey, portArgumentsOf, usageOf } from './support/command-words.js';
import { print, remark } from './support/output.js';
import { portTable, portText, type PortNames } from './support/port-text.js';
import { statsText, TIMINGS } from './support/status-text.js';

interface CtlOptions extends BrokerOptions, JsonOption {
  readonly board?: string;
  readonly id?: string;
  readonly timeout?: number;
}

const PORT_LISTS = ['drainingPorts', 'drainedPorts'];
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
                         the standing connections of a fabric with no scheduler

A port is its number, from 0, or its name in the configuration's portNames.`;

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
  const isAboutPorts = portArgumentsOf(command).length > 0 || (name === 'reservations' && !options.json);
  const names = isAboutPorts ? portNamesIn((await remote.ask(board, 'status')).data) : undefined;
  const { data, repeated, warning } = await remote.ask(
    board,
    name,
    argumentsFrom(words, command, names),
    options.id,
  );
  if (repeated) remark('this id was seen before, so nothing was done again');
  if (warning !== undefined) remark(warning);
  print(options, data, () => answerText(name, data, names));
}

function portNamesIn(status: unknown): PortNames {
  return (status as DaemonStatus).info.portNames as PortNames;
}

function answerText(command: string, data: unknown, names: PortNames): string {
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
      (data as Record<string, number | string>[]).map((flow) =>
        columns.map((name) => (isPortKey(name) ? portText(flow[name], names) : flow[name])),
      ),
    );
  }
  if (typeof data !== 'object' || Array.isArray(data)) return printable(toJson(data));
  const textOf = (key: string, value: unknown): string => {
    if (names && (isPortKey(key) || key === 'outOfService'))
      return portsText([value].flat() as number[], names);
    return typeof value === 'string' ? value : toJson(value);
  };
  const texts = Object.entries(data).map(([key, value]) => [key, textOf(key, value)] as const);
  return listing(Object.fromEntries(texts)) || 'done';
}

function portsText(ports: readonly (number | string)[], names: PortNames): string {
  return ports.map((port) => portText(port, names)).join(', ') || 'none';
}

function statusText(status: DaemonStatus): string {
  const { state, alarms, info, stats, ports } = status;
  const names = portNamesIn(status);
  const lists = PORT_LISTS.filter((key) => names && key in stats).map((key): [string, string] => [
    key,
    portsText(String(stats[key]).split(',').filter(Boolean), names),
  ]);
  return [
    printable(`${String(info.name)} is ${state} on ${String(info.link)}`),
    ...alarms.map(({ id, message }) => printable(`alarm ${id}: ${message}`)),
    '',
    statsText({ ...stats, ...Object.fromEntries(lists) }, [...TIMINGS, ...PORT_LISTS]),
    ...(ports && names ? ['', portTable(ports, names)] : []),
  ].join('\n');
}
