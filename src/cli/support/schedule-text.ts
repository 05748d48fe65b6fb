// Schedules for a terminal: in time and Gb/s if the line rate is known, and otherwise in slots and cells.
import type { Plane, Schedule } from '../../contract/schedule.js';
import { depthOf } from '../../families/circuit/timeline.js';
import { percentText, rateText, sizeText, timeText } from '../../kernels/spelling.js';
import { cellText, listing, table, type Cell } from '../../kernels/text.js';
import { busiestPortOf, summaryOf } from '../../traffic/records.js';
import type { Demand } from './demand.js';
import type { Timing } from './fabric-options.js';

/** Beyond this many entries the text shows the summary alone. */
const MOST_ENTRIES_SHOWN = 1200;

type Outcome = Pick<Schedule, 'algorithm' | 'makespan' | 'lowerBound' | 'served' | 'unserved'>;

export interface Comparison extends Outcome {
  readonly tableEntries: number;
  /** Of the first, cold call. */
  readonly milliseconds: number;
}

type Figures = Record<
  `${'makespan' | 'lowerBound'}Microseconds` | `${'offered' | 'served' | 'unserved'}Gbps`,
  number
>;

/** Rates are over all ports, and over the frame, or else over the schedule's own length. */
export function figuresOf({ makespan, lowerBound, served, unserved }: Outcome, timing: Timing): Figures {
  const { slotNs, cellBytes, frameNs = makespan * slotNs } = timing;
  const short = (value: number): number => Number(value.toPrecision(9));
  const gbps = (cells: number): number => (cells === 0 ? 0 : short((8 * cellBytes * cells) / frameNs));
  return {
    makespanMicroseconds: short((makespan * slotNs) / 1000),
    lowerBoundMicroseconds: short((lowerBound * slotNs) / 1000),
    offeredGbps: gbps(served + unserved),
    servedGbps: gbps(served),
    unservedGbps: gbps(unserved),
  };
}

export function tableEntries({ planes, ports }: Schedule): number {
  return Math.max(...planes.map((plane) => depthOf(plane, ports)));
}

function overBound({ makespan, lowerBound }: Outcome): string {
  return lowerBound === 0 ? '-' : (makespan / lowerBound).toFixed(3);
}

function servedShare({ served, unserved }: Outcome): string {
  return `${(unserved === 0 ? 100 : Math.floor((10_000 * served) / (served + unserved)) / 100).toFixed(2)}%`;
}

export function comparisonText(rows: readonly Comparison[], timing: Timing | undefined): string {
  return table(
    [
      'algorithm',
      timing ? 'takes' : 'makespan',
      'over bound',
      'served',
      ...(timing ? ['Gb/s'] : []),
      'table entries',
      'cold ms',
    ],
    rows.map((row) => [
      row.algorithm,
      timing ? timeText(row.makespan * timing.slotNs) : row.makespan,
      overBound(row),
      servedShare(row),
      ...(timing ? [Number(figuresOf(row, timing).servedGbps.toPrecision(4))] : []),
      row.tableEntries,
      row.milliseconds.toFixed(1),
    ]),
  );
}

export function scheduleText(schedule: Schedule, demand: Demand): string {
  const { algorithm, ports, planes } = schedule;
  const figures = demand.timing ? inTime(schedule, demand, demand.timing) : inSlots(schedule);
  const summary = listing({ algorithm, ports, ...figures, tableEntries: tableEntries(schedule) });
  if (tableEntries(schedule) * ports * planes.length > MOST_ENTRIES_SHOWN)
    return `${summary}\n\nPass --json or --svg for the schedule itself.`;
  const tables = planes.map(
    (plane, index) => (planes.length > 1 ? `plane ${index}\n` : '') + planeText(plane, demand),
  );
  return [summary, ...tables].join('\n\n');
}

function byPacket({ packetGrants }: Schedule): number | undefined {
  return packetGrants?.reduce((total, { cells }) => total + cells, 0);
}

function inSlots(schedule: Schedule): Record<string, Cell> {
  const { makespan, lowerBound, served, unserved, packetGrants } = schedule;
  return {
    makespan,
    lowerBound,
    overBound: overBound(schedule),
    served,
    unserved,
    ...(packetGrants && { byPacketSwitch: byPacket(schedule) }),
  };
}

function inTime(schedule: Schedule, { rules, cells }: Demand, timing: Timing): Record<string, Cell> {
  const { makespan, lowerBound, served, unserved, packetGrants } = schedule;
  const { bitsPerSecond, cellBytes, slotNs, frameNs } = timing;
  const rateOf = (count: number): number =>
    (count && 8e9 * cellBytes * count) / (frameNs ?? (makespan * slotNs || 1));
  const amount = (count: number): string => (frameNs ? rateText(rateOf(count)) : sizeText(count * cellBytes));
  const busiest = busiestPortOf(summaryOf(rules.ports, cells));
  const load = frameNs ? `, ${percentText(rateOf(busiest) / bitsPerSecond)} of its line rate` : '';
  return {
    lineRate: `${rateText(bitsPerSecond)}; a slot is ${timeText(slotNs)}, for one cell of ${sizeText(cellBytes)}`,
    reconfiguration: `${timeText(rules.reconfigSlots * slotNs)} (${cellText(rules.reconfigSlots)} slots)`,
    ...(frameNs && { frame: `${timeText(frameNs)} (${cellText(rules.frameSlots)} slots)` }),
    offered: `${amount(served + unserved)} in all`,
    busiestPort: `${amount(busiest)}${load}`,
    carried: `${rateText(rateOf(served))}, ${servedShare(schedule)} of what is offered`,
    ...(packetGrants && { byPacketSwitch: amount(byPacket(schedule) ?? 0) }),
    ...(unserved > 0 && { leftOver: amount(unserved) }),
    scheduleTakes: timeText(makespan * slotNs),
    lowerBound: `${timeText(lowerBound * slotNs)} to carry it all`,
  };
}

function planeText(plane: Plane, { rules, timing, portNames }: Demand): string {
  const nameOf = (port: number): Cell => (port < 0 ? null : (portNames?.[port] ?? port));
  const length = (slots: number): Cell => (timing ? timeText(slots * timing.slotNs) : slots);
  const lasts = timing ? 'lasts' : 'slots';
  if ('circuits' in plane) {
    return table(
      ['input', 'output', 'start', lasts],
      plane.circuits.map(({ input, output, start, slots }) => [
        nameOf(input),
        nameOf(output),
        length(start),
        length(slots),
      ]),
    );
  }
  const inputs = Array.from({ length: rules.ports }, (_, input) => portNames?.[input] ?? `in${input}`);
  const rows = plane.configurations.map(({ slots, outputs }) => [length(slots), ...outputs.map(nameOf)]);
  const legend = 'Each row is a configuration, and gives the output that each input is connected to.\n';
  return ((timing ?? portNames) ? legend : '') + table([lasts, ...inputs], rows);
}
