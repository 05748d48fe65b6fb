// Connections across a tree of switches, and the buses of one fat-tree switch.
import {
  BOX,
  colourOf,
  line,
  MARGIN,
  requireDrawable,
  stack,
  type Panel,
  type Point,
} from '../../kernels/drawing/panels.js';
import { element, FAINT, rect, text } from '../../kernels/drawing/svg.js';
import type { BusAnswer, TreeAnswer } from './library.js';

const LEAF_PITCH = 48;
const LEVEL_PITCH = 52;
const PE_PITCH = 40;
const LANE = 3.5;

/** A source is a dot and a destination a ring. In a fat tree the links widen towards the root. */
export function treePanel(
  leaves: number,
  pairs: readonly (readonly [number, number])[],
  isFat = false,
): Panel {
  const levels = Math.log2(leaves);
  const depthOf = (node: number): number => 31 - Math.clz32(node);
  const placeOf = (node: number, shift = 0): Point => {
    const span = leaves >> depthOf(node);
    return [
      MARGIN + LEAF_PITCH * (node * span - leaves + span / 2) + shift,
      20 + LEVEL_PITCH * depthOf(node),
    ];
  };
  const nodes = Array.from({ length: 2 * leaves - 1 }, (_, index) => index + 1);
  const links = nodes
    .slice(1)
    .map((node) =>
      line([placeOf(node), placeOf(node >> 1)], '#e4e8ee', isFat ? 6 + 5 * (levels - depthOf(node)) : 4),
    );
  const boxes = nodes.map((node) => {
    const [x, y] = placeOf(node);
    if (node >= leaves)
      return text(x, y + 22, String(node - leaves), { 'text-anchor': 'middle', fill: FAINT });
    return rect(x - 16, y - 11, 32, 22, BOX, `switch ${node}`);
  });
  // The sources that use each channel, so that each can have a lane of its own.
  const users = new Map<number, number[]>();
  const laneOf = (node: number, side: number, source: number): Point => {
    const list = users.get(side * node) ?? [];
    if (!list.includes(source)) users.set(side * node, [...list, source]);
    const lane = LANE * (1 + (list.includes(source) ? list.indexOf(source) : list.length));
    const [x, y] = placeOf(node, side * lane);
    return node >= leaves ? [x, y] : [x, y + side * lane];
  };
  const paths = pairs.map(([source, destination]) => {
    const [up, down]: Point[][] = [[], []];
    let [from, to] = [leaves + source, leaves + destination];
    do {
      up.push(laneOf(from, -1, source));
      down.unshift(laneOf(to, 1, source));
    } while (from !== to && (from >>= 1) !== (to >>= 1));
    const colour = colourOf(source, leaves);
    const mark = ([cx, cy]: Point, fill: string): string =>
      element('circle', { cx, cy, r: 3.5, fill, stroke: colour, 'stroke-width': 1.5 });
    const turn = source === destination ? [] : [laneOf(from, to === 1 ? -1 : 1, source)];
    return (
      line([...up, ...turn, ...down], colour) + mark(up[0], colour) + mark(down[down.length - 1], '#fff')
    );
  });
  return {
    width: 2 * MARGIN + LEAF_PITCH * leaves,
    height: 44 + LEVEL_PITCH * levels,
    parts: [...links, ...boxes, ...paths],
  };
}

export function drawTree({ leaves, algorithms, width, rounds }: TreeAnswer): string {
  requireDrawable(leaves, rounds.length);
  return stack(
    [...new Set(algorithms), `width ${width}`].join(', '),
    rounds.map(({ pairs }) => treePanel(leaves, pairs)),
  );
}

const HEADINGS: Record<string, readonly [right: number, down: number, opposite: string]> = {
  N: [0, -1, 'S'],
  S: [0, 1, 'N'],
  E: [1, 0, 'W'],
  W: [-1, 0, 'E'],
};

/** Inputs come in at the bottom. Each bus is drawn by following the PEs' own settings. */
export function drawBuses({ pes, pairs, waiting }: BusAnswer): string {
  const [rows, columns] = [pes.length, pes[0].length];
  requireDrawable(columns);
  const placeOf = (row: number, column: number): Point => [
    MARGIN + PE_PITCH * (column + 0.5),
    14 + PE_PITCH * (row + 1),
  ];
  const boxes = pes.flatMap((each, row) =>
    each.map((groups, column) => {
      const [x, y] = placeOf(row, column);
      return rect(x - 14, y - 14, 28, 28, BOX, groups);
    }),
  );
  const buses = pairs.map(([source]) => {
    const points = [placeOf(rows - 0.2, source)];
    let [row, column, side] = [rows - 1, source, 'S'];
    while (row >= 0) {
      points.push(placeOf(row, column));
      const [right, down, opposite] =
        HEADINGS[
          pes[row][column]
            .split(' ')
            .find((group) => group.includes(side))
            ?.replace(side, '') ?? 'N'
        ];
      [row, column, side] = [row + down, column + right, opposite];
    }
    return line([...points, placeOf(-0.8, column)], colourOf(source, columns));
  });
  const labels = pes[0].flatMap((_, column) => [
    text(...placeOf(-1, column), String(column), { 'text-anchor': 'middle', fill: FAINT }),
    text(...placeOf(rows + 0.25, column), waiting.includes(column) ? `${column} waits` : String(column), {
      'text-anchor': 'middle',
      fill: FAINT,
    }),
  ]);
  const panel = {
    width: 2 * MARGIN + PE_PITCH * columns,
    height: 20 + PE_PITCH * (rows + 1),
    parts: [...boxes, ...buses, ...labels],
  };
  return stack(`fat-tree switch, ${rows} × ${columns}`, [panel]);
}
