import { element, FAINT, INK, rect, svgDocument, text } from '../../kernels/drawing/svg.js';
import { InputError } from '../../kernels/errors.js';
import type { Netlist } from './netlist.js';

const [MARGIN, TOP, COLUMN, BOX, PITCH, GAP] = [50, 60, 130, 36, 18, 34];
const [FIBRE, LOSS] = ['#1f6fb2', '#b3382c'];
const MOST_PORTS = 8192;

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Light goes from left to right. A loop is drawn over its switch, and each fibre is marked with its slots. */
export function drawNetlist(title: string, netlist: Netlist): string {
  const { switches, fibres, inputs, outputs, losses } = netlist;
  if (switches.reduce((ports, { inlets, outlets }) => ports + inlets.length + outlets.length, 0) > MOST_PORTS)
    throw new InputError(`a drawing may have ${MOST_PORTS} switch ports at most`);
  const fibreInto = new Map(fibres.map((fibre) => [fibre.to, fibre]));
  /** The outlets of the switches drawn so far. */
  const ends = new Map<number, Point & { column: number; top: number }>();
  const floors: number[] = [];
  const parts: string[] = [];
  let right = 0;
  for (const { name, inlets, outlets } of switches) {
    const sources = inlets.map((link) => fibreInto.get(link)?.from ?? link);
    const feeders = sources.flatMap((link) => ends.get(link) ?? []);
    const loops = sources.filter((link) => outlets.includes(link)).length;
    const column = Math.max(-1, ...feeders.map((feeder) => feeder.column)) + 1;
    const level = feeders.length > 0 ? Math.min(...feeders.map(({ top }) => top)) : TOP;
    const top = Math.max(level, floors[column] ?? TOP);
    const [x, y] = [
      MARGIN + 30 + column * COLUMN + 4 * (loops - Math.sign(loops)),
      top + PITCH * Math.max(1, loops),
    ];
    const height = PITCH * Math.max(inlets.length, outlets.length);
    // A switch with loops has its last ports on top, so that the loops nest above the line.
    const portY = (port: number): number =>
      loops > 0 ? y + height - PITCH * (port + 0.5) : y + PITCH * (port + 0.5);
    floors[column] = y + height + GAP;
    right = Math.max(right, x + BOX + 4 * loops);
    outlets.forEach((link, port) => ends.set(link, { x: x + BOX, y: portY(port), column, top }));
    parts.push(
      rect(x, y, BOX, height, { fill: '#eef1f5', stroke: INK, rx: 3 }, name),
      text(x + BOX / 2, y + height / 2 + 4, `${inlets.length}×${outlets.length}`, centred(10)),
      text(x + BOX / 2, y + height + 13, name, { ...centred(10), fill: FAINT }),
    );
    inlets.forEach((link, port) => {
      const [from, to, slots] = [ends.get(sources[port]), { x, y: portY(port) }, fibreInto.get(link)?.slots];
      if (!from) parts.push(stub(to, -1, `in ${inputs.indexOf(link)}`, INK));
      else if (from.column === column) parts.push(loop(from, to, y, inlets.length - port, slots ?? 0));
      else parts.push(wire(from, to, slots));
    });
  }
  for (const [link, end] of ends) {
    if (outputs.includes(link)) parts.push(stub(end, 1, `out ${outputs.indexOf(link)}`, INK));
    if (losses.includes(link)) parts.push(stub(end, 1, 'loss', LOSS));
  }
  const heading = [
    text(MARGIN, 28, title, { 'font-size': 15 }),
    text(MARGIN, 46, 'Blue lines are fibres, with their lengths in slots.', { fill: FAINT }),
  ];
  return svgDocument(Math.max(560, right + 80), Math.max(...floors), [...heading, ...parts]);
}

function centred(size: number): Record<string, string | number> {
  return { 'text-anchor': 'middle', 'font-size': size };
}

function path(d: string, stroke: string): string {
  return element('path', { d, stroke, fill: 'none', 'stroke-width': stroke === FIBRE ? 1.8 : 1 });
}

function stub({ x, y }: Point, direction: number, label: string, colour: string): string {
  const style = { fill: colour, 'font-size': 10, 'text-anchor': direction > 0 ? 'start' : 'end' };
  return path(`M${x} ${y}h${14 * direction}`, colour) + text(x + 17 * direction, y + 3, label, style);
}

function wire(from: Point, to: Point, slots: number | undefined): string {
  const [start, middle] = [to.x - (COLUMN - BOX) + 30, to.x - 32];
  const d = `M${from.x} ${from.y}H${start}C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
  if (slots === undefined) return path(d, FAINT);
  return path(d, FIBRE) + text(from.x + 18, from.y - 3, String(slots), { ...centred(10), fill: FIBRE });
}

function loop(from: Point, to: Point, boxTop: number, depth: number, slots: number): string {
  const [reach, y] = [6 + 4 * depth, boxTop + 8 - PITCH * depth];
  const d = `M${from.x} ${from.y}h${reach}V${y}H${to.x - reach}V${to.y}H${to.x}`;
  return path(d, FIBRE) + text((from.x + to.x) / 2, y - 3, String(slots), { ...centred(10), fill: FIBRE });
}
