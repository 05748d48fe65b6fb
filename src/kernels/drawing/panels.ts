// What the pictures of fabrics share.
import { InputError } from '../errors.js';
import { shortened } from '../text.js';
import { element, FAINT, svgDocument, text } from './svg.js';

export type Point = readonly [x: number, y: number];

export interface Panel {
  readonly width: number;
  readonly height: number;
  readonly parts: readonly string[];
}

const KEY_PITCH = 16;
export const MARGIN = 40;
export const BOX = { rx: 4, fill: '#f3f5f8', stroke: '#aab2bf' };
const MOST_PORTS = 128;
const MOST_ROUNDS = 128;

export function requireDrawable(ports: number, rounds = 1): void {
  if (ports > MOST_PORTS || rounds > MOST_ROUNDS)
    throw new InputError(`a picture has ${MOST_PORTS} ports and ${MOST_ROUNDS} rounds at most`);
}

/** Neighbours differ in lightness as well as hue. */
export function colourOf(port: number, ports: number): string {
  return `hsl(${Math.round((330 * port) / ports)} 70% ${port % 2 === 0 ? 38 : 52}%)`;
}

/** Without a colour it is an idle link. */
export function line(points: readonly Point[], colour?: string, width = colour ? 2.2 : 1): string {
  const list = points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
  return element('polyline', {
    points: list,
    fill: 'none',
    stroke: colour ?? '#ccd2db',
    'stroke-width': width,
    'stroke-linejoin': 'round',
    'stroke-linecap': 'round',
  });
}

/** One panel for each round, from the top, and then a key to the ports' names. */
export function stack(title: string, panels: readonly Panel[], portNames: readonly string[] = []): string {
  let top = 44;
  const groups = panels.map(({ height, parts }, round) => {
    const caption = panels.length > 1 ? text(16, 12, `round ${round}`, { fill: FAINT }) : '';
    const group = element('g', { transform: `translate(0 ${top})` }, caption + parts.join('\n'));
    top += height + 20;
    return group;
  });
  const key = portNames.map((name, port) =>
    text(16, top + KEY_PITCH * port, `${port}: ${shortened(name, 36)}`),
  );
  return svgDocument(Math.max(280, ...panels.map(({ width }) => width)), top + KEY_PITCH * key.length, [
    text(16, 26, title, { 'font-size': 15, 'font-weight': 'bold' }),
    ...groups,
    ...key,
  ]);
}
