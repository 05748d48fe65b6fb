import type { Circuit, Schedule } from '../../contract/schedule.js';
import {
  element,
  FAINT,
  grouped,
  INK,
  linearTicks,
  rect,
  svgDocument,
  text,
} from '../../kernels/drawing/svg.js';
import { UnmetError } from '../../kernels/errors.js';
import { loadCounts, type MatrixInput } from '../../kernels/matrix.js';
import { SparseMatrix } from '../../kernels/sparse-matrix.js';
import { sizeText, timeText } from '../../kernels/spelling.js';
import { shortened } from '../../kernels/text.js';
import { circuitsOf, depthOf } from './timeline.js';

const LEAST_LEFT = 70;
const RIGHT = 30;
const PLOT_WIDTH = 1100;
const TOP = 76;
const PLANE_GAP = 26;
const MOST_CIRCUITS = 200_000;
const LONGEST_LABEL = 28;
const LETTER_WIDTH = 6.5;

export interface Timing {
  readonly reconfigSlots: number;
  readonly frameSlots?: number | undefined;
  /** With these two, the picture is in time and bytes. */
  readonly slotNanoseconds?: number | undefined;
  readonly cellBytes?: number | undefined;
  readonly portNames?: readonly string[] | undefined;
}

/** An SVG timeline with a row for each input. Colour names the output; the pale part of a bar carries nothing. */
export function drawSchedule(
  schedule: Schedule,
  demand: MatrixInput,
  { reconfigSlots, frameSlots, slotNanoseconds, cellBytes, portNames }: Timing,
): string {
  const { algorithm, ports, planes, makespan, lowerBound, served, unserved } = schedule;
  if (planes.reduce((total, plane) => total + ports * depthOf(plane, ports), 0) > MOST_CIRCUITS) {
    throw new UnmetError(`this schedule has over ${MOST_CIRCUITS} circuits, too many to draw`);
  }
  const nameOf = (port: number): string => portNames?.[port] ?? String(port);
  const labels = Array.from({ length: ports }, (_, port) => shortened(nameOf(port), LONGEST_LABEL));
  const lengthOf = (slots: number): string =>
    slotNanoseconds ? timeText(slots * slotNanoseconds) : `${grouped(slots)} slots`;
  const amountOf = (cells: number): string => (cellBytes ? sizeText(cells * cellBytes) : grouped(cells));
  const left = Math.max(LEAST_LEFT, ...labels.map(({ length }) => Math.ceil(LETTER_WIDTH * length) + 14));
  const span = Math.max(1, makespan, frameSlots ?? lowerBound);
  const xOf = (slot: number): number => left + (PLOT_WIDTH * slot) / span;
  const rowHeight = Math.max(2, Math.min(22, Math.floor(800 / (ports * planes.length))));
  const planeHeight = ports * rowHeight + PLANE_GAP;
  const bottom = TOP + planes.length * planeHeight - PLANE_GAP;
  const waiting = loadCounts(new SparseMatrix(ports), demand).toDense();

  function drawCircuit({ input, output, start, slots }: Circuit, top: number): string {
    const cells = Math.min(slots, waiting[input * ports + output]);
    waiting[input * ports + output] -= cells;
    const [x, y, height] = [xOf(start), top + input * rowHeight, rowHeight - (rowHeight > 4 ? 1 : 0)];
    const fill = `hsl(${Math.round((output * 137.5) % 360)},55%,62%)`;
    const carried = slotNanoseconds
      ? `${amountOf(cells)} in ${lengthOf(slots)} from ${lengthOf(start)}`
      : `${cells} cells in ${slots} slots from slot ${start}`;
    const hint = `${nameOf(input)} to ${nameOf(output)}: ${carried}`;
    const hasRoom = rowHeight >= 12 && xOf(start + slots) - x > LETTER_WIDTH * labels[output].length + 4;
    return [
      rect(xOf(start - reconfigSlots), y, x - xOf(start - reconfigSlots), height, { fill: INK }),
      cells < slots ? rect(x, y, xOf(start + slots) - x, height, { fill, opacity: 0.25 }, hint) : '',
      rect(x, y, xOf(start + cells) - x, height, { fill }, hint),
      hasRoom ? text(x + 2, y + rowHeight / 2 + 3, labels[output], { 'font-size': 10 }) : '',
    ].join('');
  }

  const labelEvery = Math.ceil(13 / rowHeight);
  const bodies = planes.flatMap((plane, index) => {
    const top = TOP + index * planeHeight;
    const rowLabels = Array.from(
      { length: Math.ceil(ports / labelEvery) },
      (_, label) => label * labelEvery,
    ).map((input) =>
      text(left - 6, top + (input + 0.5) * rowHeight + 4, labels[input], {
        'text-anchor': 'end',
        'font-size': 10,
        fill: FAINT,
      }),
    );
    return [
      text(8, top - 6, planes.length > 1 ? `plane ${index}` : 'input', { fill: FAINT }),
      rect(left, top, PLOT_WIDTH, ports * rowHeight, { fill: '#f4f5f7' }),
      ...rowLabels,
      ...circuitsOf(plane, reconfigSlots).map((circuit) => drawCircuit(circuit, top)),
    ];
  });

  const mark = frameSlots ?? lowerBound;
  const byPacket = schedule.packetGrants?.reduce((total, { cells }) => total + cells, 0);
  const summary =
    `${algorithm}: ${lengthOf(makespan)}, ${amountOf(served)} of ${amountOf(served + unserved)}${cellBytes ? '' : ' cells'}` +
    (byPacket === undefined ? '' : `, ${amountOf(byPacket)} of them by the packet switch`);
  return svgDocument(left + PLOT_WIDTH + RIGHT, bottom + 48, [
    text(left, 26, summary, { 'font-size': 16, 'font-weight': 'bold' }),
    text(
      left,
      46,
      'Colour and label give the output. Dark is reconfiguration; pale is connected with nothing to send.',
      { fill: FAINT },
    ),
    ...bodies,
    element('path', {
      d: `M${xOf(mark).toFixed(2)} ${TOP - 12}V${bottom + 4}`,
      stroke: '#c22',
      'stroke-dasharray': '4 3',
    }),
    text(xOf(mark) - 4, TOP - 6, frameSlots ? 'end of frame' : 'lower bound', {
      'text-anchor': 'end',
      fill: '#c22',
    }),
    ...linearTicks(span * (slotNanoseconds ?? 1)).map((tick) =>
      text(
        xOf(tick / (slotNanoseconds ?? 1)),
        bottom + 18,
        slotNanoseconds && tick ? timeText(tick) : grouped(tick),
        { 'text-anchor': 'middle', fill: FAINT },
      ),
    ),
    text(left + PLOT_WIDTH / 2, bottom + 38, slotNanoseconds ? 'time' : 'slot', {
      'text-anchor': 'middle',
      fill: FAINT,
    }),
  ]);
}
