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
import { circuitsOf, depthOf } from './timeline.js';

const WIDTH = 1200;
const LEFT = 70;
const PLOT_WIDTH = 1100;
const TOP = 76;
const PLANE_GAP = 26;
const MOST_CIRCUITS = 200_000;

export interface Timing {
  readonly reconfigSlots: number;
  readonly frameSlots?: number | undefined;
}

/** An SVG timeline with a row for each input. Colour names the output; the pale part of a bar carries nothing. */
export function drawSchedule(
  schedule: Schedule,
  demand: MatrixInput,
  { reconfigSlots, frameSlots }: Timing,
): string {
  const { algorithm, ports, planes, makespan, lowerBound, served, unserved } = schedule;
  if (planes.reduce((total, plane) => total + ports * depthOf(plane, ports), 0) > MOST_CIRCUITS) {
    throw new UnmetError(`this schedule has over ${MOST_CIRCUITS} circuits, too many to draw`);
  }
  const span = Math.max(1, makespan, frameSlots ?? lowerBound);
  const xOf = (slot: number): number => LEFT + (PLOT_WIDTH * slot) / span;
  const rowHeight = Math.max(2, Math.min(22, Math.floor(800 / (ports * planes.length))));
  const planeHeight = ports * rowHeight + PLANE_GAP;
  const bottom = TOP + planes.length * planeHeight - PLANE_GAP;
  const waiting = loadCounts(new SparseMatrix(ports), demand).toDense();

  function drawCircuit({ input, output, start, slots }: Circuit, top: number): string {
    const cells = Math.min(slots, waiting[input * ports + output]);
    waiting[input * ports + output] -= cells;
    const [x, y, height] = [xOf(start), top + input * rowHeight, rowHeight - (rowHeight > 4 ? 1 : 0)];
    const fill = `hsl(${Math.round((output * 137.5) % 360)},55%,62%)`;
    const hint = `${input} to ${output}: ${cells} cells in ${slots} slots from slot ${start}`;
    const hasRoom = rowHeight >= 12 && xOf(start + slots) - x > 8 * String(output).length + 2;
    return [
      rect(xOf(start - reconfigSlots), y, x - xOf(start - reconfigSlots), height, { fill: INK }),
      cells < slots ? rect(x, y, xOf(start + slots) - x, height, { fill, opacity: 0.25 }, hint) : '',
      rect(x, y, xOf(start + cells) - x, height, { fill }, hint),
      hasRoom ? text(x + 2, y + rowHeight / 2 + 3, String(output), { 'font-size': 10 }) : '',
    ].join('');
  }

  const labelEvery = Math.ceil(13 / rowHeight);
  const bodies = planes.flatMap((plane, index) => {
    const top = TOP + index * planeHeight;
    const labels = Array.from(
      { length: Math.ceil(ports / labelEvery) },
      (_, label) => label * labelEvery,
    ).map((input) =>
      text(LEFT - 6, top + (input + 0.5) * rowHeight + 4, String(input), {
        'text-anchor': 'end',
        'font-size': 10,
        fill: FAINT,
      }),
    );
    return [
      text(8, top - 6, planes.length > 1 ? `plane ${index}` : 'input', { fill: FAINT }),
      rect(LEFT, top, PLOT_WIDTH, ports * rowHeight, { fill: '#f4f5f7' }),
      ...labels,
      ...circuitsOf(plane, reconfigSlots).map((circuit) => drawCircuit(circuit, top)),
    ];
  });

  const mark = frameSlots ?? lowerBound;
  const byPacket = schedule.packetGrants?.reduce((total, { cells }) => total + cells, 0);
  const summary =
    `${algorithm}: ${grouped(makespan)} slots, ${grouped(served)} of ${grouped(served + unserved)} cells` +
    (byPacket === undefined ? '' : `, ${grouped(byPacket)} of them by the packet switch`);
  return svgDocument(WIDTH, bottom + 48, [
    text(LEFT, 26, summary, { 'font-size': 16, 'font-weight': 'bold' }),
    text(
      LEFT,
      46,
      'Colour and number give the output. Dark is set-up; pale is connected with nothing to send.',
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
    ...linearTicks(span).map((slot) =>
      text(xOf(slot), bottom + 18, grouped(slot), { 'text-anchor': 'middle', fill: FAINT }),
    ),
    text(LEFT + PLOT_WIDTH / 2, bottom + 38, 'slot', { 'text-anchor': 'middle', fill: FAINT }),
  ]);
}
