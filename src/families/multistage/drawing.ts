// A routed fabric: its elements, its links, and each connection in its own colour.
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
import { FAINT, rect, text } from '../../kernels/drawing/svg.js';
import { pushTokens } from './checker.js';
import { createRouter, kindOf } from './fabrics.js';
import { readSettings, stagesOf, type RoutedRound } from './library.js';
import type { FabricOptions } from './router.js';
import type { Element, Settings, Wiring } from './wiring.js';

const PIN_PITCH = 16;
const ELEMENT_GAP = 10;
const ELEMENT_WIDTH = 30;
const COLUMN_PITCH = 96;

export function drawFabric(
  options: FabricOptions,
  rounds: readonly RoutedRound[],
  portNames?: readonly string[],
): string {
  const { kind, ports } = options;
  requireDrawable(ports, rounds.length);
  const title = `${kind}, ${ports} ports`;
  const { panel } = kindOf(options);
  if (panel)
    return stack(
      title,
      rounds.map(({ outputs }) => panel(outputs)),
      portNames,
    );
  const { wiring } = createRouter(options);
  return stack(
    title,
    rounds.map(({ stages, outputs }) => stagesPanel(wiring, readSettings(wiring, stages), outputs)),
    portNames,
  );
}

function stagesPanel(wiring: Wiring, settings: Settings, outputs: readonly number[]): Panel {
  const { ports, exits } = wiring;
  const stages = stagesOf(wiring);
  const { carried } = pushTokens(wiring, settings, (input) => outputs[input] >= 0);
  const sizeOf = ({ inlets, outlets }: Element): number => PIN_PITCH * Math.max(inlets.length, outlets);
  const height = Math.max(...stages.map((stage) => stage.length * (sizeOf(stage[0]) + ELEMENT_GAP)));
  const width = 2 * MARGIN + COLUMN_PITCH * (stages.length + 1) - ELEMENT_WIDTH;
  const portAt = (x: number, port: number): Point => [x, (height * (port + 0.5)) / ports];
  const starts = outputs.map((_, input) => portAt(MARGIN, input));
  const [boxes, idle, busy]: string[][] = [[], [], []];
  const join = (from: Point, to: Point, link: number): void => {
    (carried[link] < 0 ? idle : busy).push(
      line([from, to], carried[link] < 0 ? undefined : colourOf(carried[link], ports)),
    );
  };
  stages.forEach((stage, column) => {
    const left = MARGIN + COLUMN_PITCH * (column + 1) - ELEMENT_WIDTH;
    stage.forEach((element, index) => {
      const { inlets, outlets, firstLink } = element;
      const size = sizeOf(element);
      const top = (height * (index + 0.5)) / stage.length - size / 2;
      const pins = inlets.map((_, inlet): Point => [left, top + (size * (inlet + 0.5)) / inlets.length]);
      boxes.push(rect(left, top, ELEMENT_WIDTH, size, BOX, `stage ${column}, element ${index}`));
      inlets.forEach((link, inlet) => {
        join(starts[link], pins[inlet], link);
      });
      for (let link = firstLink; link < firstLink + outlets; link++) {
        starts[link] = [left + ELEMENT_WIDTH, top + (size * (link - firstLink + 0.5)) / outlets];
        if (settings[link] >= 0) join(pins[settings[link]], starts[link], link);
      }
    });
  });
  const labels = exits.flatMap((link, port) => {
    const [x, y] = portAt(width - MARGIN, port);
    join(starts[link], [x, y], link);
    return [
      text(MARGIN - 6, y + 4, String(port), { 'text-anchor': 'end', fill: FAINT }),
      text(x + 6, y + 4, String(port), { fill: FAINT }),
    ];
  });
  return { width, height, parts: [...boxes, ...idle, ...busy, ...labels] };
}
