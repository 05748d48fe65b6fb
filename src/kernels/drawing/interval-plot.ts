// Curves over a load from 0 to 1, with a confidence interval at each point.
import { colourOf, line } from './panels.js';
import { axisLabels, element, FAINT, INK, rect, svgDocument, text } from './svg.js';

export interface Curve {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number, margin: number])[];
}

export interface IntervalPlot {
  readonly yLabel: string;
  /** Whole decades that cover the points, which must be positive. Otherwise the axis runs from 0 to 1. */
  readonly isLogarithmic: boolean;
  readonly curves: readonly Curve[];
}

const [LEFT, TOP, WIDTH, HEIGHT, GAP, LEGEND] = [76, 52, 560, 300, 40, 220];
const TENTHS = Array.from({ length: 11 }, (_, tenth) => tenth / 10);

/** The first curve is the reference, and is drawn in ink. */
export function drawIntervalPlots(title: string, xLabel: string, plots: readonly IntervalPlot[]): string {
  const bottom = TOP + plots.length * (HEIGHT + GAP);
  return svgDocument(LEFT + WIDTH + LEGEND, bottom + 12, [
    text(LEFT, 30, title, { 'font-size': 15, 'font-weight': 'bold' }),
    ...plots.flatMap((plot, index) => drawPlot(plot, TOP + index * (HEIGHT + GAP))),
    text(LEFT + WIDTH / 2, bottom, xLabel, { 'text-anchor': 'middle', fill: FAINT }),
  ]);
}

function drawPlot({ yLabel, isLogarithmic, curves }: IntervalPlot, top: number): string[] {
  const decades = curves.flatMap(({ points }) => points.map(([, y]) => Math.log10(y)));
  const [low, high] = isLogarithmic
    ? [Math.floor(Math.min(0, ...decades)), Math.ceil(Math.max(1, ...decades))]
    : [0, 1];
  const ticks = isLogarithmic
    ? Array.from({ length: high - low + 1 }, (_, step) => Number(`1e${low + step}`))
    : TENTHS;
  const xOf = (x: number): number => LEFT + WIDTH * x;
  const yOf = (y: number): number => {
    const place = isLogarithmic ? Math.log10(Math.max(y, ticks[0])) : y;
    return top + HEIGHT * (1 - Math.min(1, (place - low) / (high - low)));
  };
  const marks = curves.flatMap(({ name, points }, index) => {
    const colour = index === 0 ? INK : colourOf(index - 1, curves.length - 1);
    return [
      line(
        points.map(([x, y]) => [xOf(x), yOf(y)]),
        colour,
        1.5,
      ),
      ...points.flatMap(([x, y, margin]) => [
        line(
          [
            [xOf(x), yOf(y - margin)],
            [xOf(x), yOf(y + margin)],
          ],
          colour,
          1,
        ),
        ...[-margin, margin].map((offset) => rect(xOf(x) - 4, yOf(y + offset) - 0.5, 8, 1, { fill: colour })),
        element('circle', { cx: xOf(x), cy: yOf(y), r: 2, fill: colour }),
      ]),
      rect(xOf(1) + 16, top + 18 * index + 5, 16, 3, { fill: colour }),
      text(xOf(1) + 38, top + 18 * index + 11, name),
    ];
  });
  return [
    ...ticks.flatMap((y) => [
      line([
        [LEFT, yOf(y)],
        [xOf(1), yOf(y)],
      ]),
      text(LEFT - 8, yOf(y) + 4, String(y), { 'text-anchor': 'end', fill: FAINT }),
    ]),
    ...axisLabels([LEFT, top, WIDTH, HEIGHT], TENTHS, yLabel),
    ...marks,
  ];
}
