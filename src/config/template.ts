import { isDeepStrictEqual } from 'node:util';
import { stringify } from 'yaml';
import type { Geometry } from '../contract/board.js';
import { codeOf, memberOf, PARTS, partsIn } from '../families/index.js';
import { InputError } from '../kernels/errors.js';
import type { BoardDescription } from '../protocol/messages.js';
import { geometryOf } from './geometry.js';
import { parseConfig } from './load.js';
import { boardIdentity, CONFIG_VERSION } from './schema.js';

export interface TemplateFacts {
  readonly name: string;
  readonly link: string;
  /** What the board said of itself, and the size of its cells, which it does not say. */
  readonly board?: (BoardDescription & { readonly cellBytes: number }) | undefined;
}

function exampleOf(mapping: 'board' | 'control'): string {
  return PARTS.map(({ template }) => template?.[mapping] ?? '').join('');
}

const EXAMPLE_BOARD = `# The daemon learns the geometry from the board, and refuses one that differs from this section.
# It is also what "heddle demo", "emulate" and "simulate" build. Change it to match yours, or remove it.
board:
  ports: 16
  lineRate: 10Gbps
  cell: 512B
  frame: 20ms
  speedup: 1.5 # the fabric's rate over the line rate
  queue: 250MB # for each input and output${exampleOf('board')}`;

export const UNITS = {
  time: { s: 1e9, ms: 1e6, us: 1e3, ns: 1 },
  rate: { Tbps: 1e12, Gbps: 1e9, Mbps: 1e6, kbps: 1e3, bps: 1 },
  size: { GiB: 2 ** 30, GB: 1e9, MiB: 2 ** 20, MB: 1e6, KiB: 2 ** 10, kB: 1e3, B: 1 },
};

/** A commented configuration. */
export function configTemplate(facts: TemplateFacts): string {
  const { board } = facts;
  if (!board) return withBoard(facts, EXAMPLE_BOARD);
  const exact = withBoard(facts, boardSection(board));
  if (describes(exact, board.geometry)) return exact;
  const reported = stringify(board.geometry).trimEnd().replace(/^/gm, '#   ');
  return withBoard(facts, `# The daemon learns the geometry from the board, which reported:\n${reported}`);
}

function describes(text: string, geometry: Geometry): boolean {
  const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
  try {
    const { board } = parseConfig('template', text);
    return board !== undefined && isDeepStrictEqual(plain(geometryOf(board)), plain(geometry));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function withBoard({ name, link }: TemplateFacts, board: string): string {
  return `# Heddle's configuration. "heddle doctor --config FILE" checks it; docs/configuration.md has every key.
version: ${CONFIG_VERSION}
name: ${scalar(name)} # topics are under heddle/<name>/

# A name under /dev/serial/by-id/ stays the same when the cable is plugged in again.
link: ${scalar(link)}
# serial:
#   dtr: keep # or low, or reset to restart the board at each opening

${board}

control:
  leadFrames: 2 # how many frames ahead Heddle plans${exampleOf('control')}

commands:
  enabled: false # true lets "heddle ctl" and MQTT clients pause, drain, reload and so on

# With no mqtt.url, Heddle runs a broker of its own on 127.0.0.1:1883.
# mqtt:
#   url: mqtts://broker.example:8883
#   username: heddle
#   passwordFile: mqtt-password # or passwordEnv: HEDDLE_MQTT_PASSWORD
#   caFile: broker-ca.pem

# The page, /metrics and /healthz are on 127.0.0.1:8080. Any other address needs a login.
# dashboard:
#   host: 0.0.0.0
# access:
#   username: operator
#   passwordFile: access-password
`;
}

/** Back from slots and cells to the roundest rates, times and sizes that give them. */
function boardSection({ identity, geometry, cellBytes }: NonNullable<TemplateFacts['board']>): string {
  const { ports, frameNanoseconds, frameSlots, lineCells, queueCells } = geometry;
  const cellRate = (8e9 * cellBytes) / frameNanoseconds;
  const rateOf = (cells: number): number => roundest(cells * cellRate, (cells + 1) * cellRate - 1);
  const slotNs = frameNanoseconds / frameSlots;
  const time = (slots: number): string =>
    quantity(slots && roundest((slots - 1) * slotNs + 1, slots * slotNs), UNITS.time);
  const size = (cells: number): string => {
    const decimal = roundest(cells * cellBytes, (cells + 1) * cellBytes - 1);
    return quantity(decimal % 1e6 === 0 ? decimal : cells * cellBytes, UNITS.size);
  };
  const lineRate = rateOf(lineCells);
  const rate = (cells: number): string => quantity(rateOf(cells), UNITS.rate);
  const spelling = { ports, size, time, rate, bytes: (bytes: number) => quantity(bytes, UNITS.size) };
  const sections = partsIn(geometry).map((part): [string, unknown] => {
    const shape = memberOf(geometry, part);
    return [part.name, codeOf(part).toSection?.(shape, spelling) ?? shape];
  });
  const board = {
    identity: boardIdentity.safeParse(identity).data,
    ports,
    lineRate: quantity(lineRate, UNITS.rate),
    cell: quantity(cellBytes, UNITS.size),
    frame: quantity(frameNanoseconds, UNITS.time),
    speedup: simplestRatio(frameSlots, lineRate / cellRate),
    queue: size(queueCells),
    ...Object.fromEntries(sections),
  };
  return `# As the board described itself. The daemon refuses one that differs; remove this section to accept any.
# A board counts in cells, so the rates and sizes here assume cells of ${cellBytes} bytes ("heddle init --cell").
${stringify({ board }).trimEnd()}`;
}

export function scalar(text: string): string {
  return stringify(text, { lineWidth: 0, blockQuote: false }).trimEnd();
}

/** The whole number in a range that ends in the most zeros. */
function roundest(least: number, most: number): number {
  for (let step = 1e15; step > 1; step /= 10) {
    if (Math.ceil(least / step) * step <= most) return Math.ceil(least / step) * step;
  }
  return Math.floor(most);
}

export function quantity(value: number, units: Record<string, number>): string {
  const [name, size] = Object.entries(units).find(([, each]) => value % each === 0) ?? ['', 1];
  return `${value / size}${name}`;
}

/** The ratio with the least denominator that makes `slots` of `cells`, rounded down. */
function simplestRatio(slots: number, cells: number): number | string {
  for (let over = 1; over < 1e6; over++) {
    const times = Math.ceil((slots * over) / cells);
    if (Math.floor((cells * times) / over) === slots)
      return 100 % over === 0 ? times / over : `${times}/${over}`;
  }
  return slots / cells;
}
