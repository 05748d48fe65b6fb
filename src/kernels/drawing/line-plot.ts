import { axisLabels, element, FAINT, rect, svgDocument, text } from './svg.js';

export interface Series {
  readonly name: string;
  /** A point whose y is not finite is left out. */
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface Plot {
  readonly yLabel: string;
  readonly series: readonly Series[];
}

const COLOURS = ['#1f6fb5', '#d9622b', '#2e9160', '#a24fb0', '#b58900', '#c23a55', '#2aa1b3', '#6b7585'];
const [LEFT, TOP, WIDTH, HEIGHT, GAP, LEGEND] = [76, 52, 560, 220, 36, 170];

/** Plots stacked over one x axis. Every axis starts at 0. */
export function drawLinePlots(title: string, xLabel: string, plots: readonly Plot[]): string {
  const xTicks = ticksTo(
    plots.flatMap(({ series }) => series.flatMap(({ points }) => points.map(([x]) => x))),
  );
  const bottom = TOP + plots.length * (HEIGHT + GAP);
  return svgDocument(LEFT + WIDTH + LEGEND, bottom + 16, [
    text(LEFT, 30, title, { 'font-size': 16, 'font-weight': 'bold' }),
    ...plots.flatMap((plot, index) => drawPlot(plot, xTicks, TOP + index * (HEIGHT + GAP))),
    text(LEFT + WIDTH / 2, bottom + 2, xLabel, { 'text-anchor': 'middle', fill: FAINT }),
  ]);
}

function drawPlot({ yLabel, series }: Plot, xTicks: number[], top: number): string[] {
  const yTicks = ticksTo(series.flatMap(({ points }) => points.map(([, y]) => y)));
  const xOf = (x: number): number => LEFT + (WIDTH * x) / xTicks[xTicks.length - 1];
  const yOf = (y: number): number => top + HEIGHT * (1 - y / yTicks[yTicks.length - 1]);
  const lines = series.flatMap(({ name, points }, index) => {
    const colour = COLOURS[index % COLOURS.length];
    const places = points.filter(([, y]) => Number.isFinite(y)).map(([x, y]) => [xOf(x), yOf(y)]);
    const path = places.map((place) => place.map((value) => value.toFixed(1)).join(',')).join(' ');
    return [
      element('polyline', { points: path, fill: 'none', stroke: colour, 'stroke-width': 1.5 }),
      ...places.map(([cx, cy]) => element('circle', { cx, cy, r: 2.5, fill: colour })),
      rect(LEFT + WIDTH + 16, top + 20 * index + 5, 16, 3, { fill: colour }),
      text(LEFT + WIDTH + 38, top + 20 * index + 11, name),
    ];
  });
  return [
    ...yTicks.flatMap((y) => [
      rect(LEFT, yOf(y), WIDTH, 1, { fill: '#e3e6eb' }),
      text(LEFT - 8, yOf(y) + 4, String(y), { 'text-anchor': 'end', fill: FAINT }),
    ]),
    ...axisLabels([LEFT, top, WIDTH, HEIGHT], xTicks, yLabel),
    ...lines,
  ];
}

/** Round values from 0 until the largest is covered. */
function ticksTo(values: readonly number[]): number[] {
  const most = values.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0) || 1;
  const power = 10 ** Math.floor(Math.log10(most / 6));
  const step = power * ([1, 2, 5].find((factor) => most / (power * factor) <= 8) ?? 10);
  return Array.from({ length: Math.ceil(most / step - 1e-9) + 1 }, (_, index) =>
    Number((index * step).toPrecision(6)),
  );
}
