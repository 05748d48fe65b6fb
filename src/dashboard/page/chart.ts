import type UPlot from 'uplot';
import { byId, colour } from './dom.js';

declare const uPlot: typeof UPlot;

const HEIGHT = 150;
const WINDOW_SECONDS = 120;

export interface Trace {
  readonly label: string;
  readonly colour: string;
  readonly isLimit?: boolean;
}

/** The last two minutes of a few values, from 0 up. */
export class Chart {
  private readonly plot: UPlot;
  private readonly columns: (number | null)[][];

  constructor(id: string, traces: readonly Trace[]) {
    const host = byId(id);
    const axis = {
      stroke: colour('faint'),
      grid: { stroke: colour('line'), width: 1 },
      ticks: { show: false },
    };
    const ago = (plot: UPlot, splits: number[]): string[] =>
      splits.map((at) => `${Math.round(at - (plot.scales.x.max ?? 0))} s`);
    this.columns = [[], ...traces.map(() => [])];
    this.plot = new uPlot(
      {
        width: host.clientWidth,
        height: HEIGHT,
        cursor: { drag: { x: false }, y: false },
        scales: {
          x: { time: false, range: (_plot, first, last) => [Math.min(first, last - 20), last] },
          y: { range: (_plot, _least, most) => [0, most * 1.1 || 1] },
        },
        axes: [
          {
            ...axis,
            size: 24,
            values: ago,
            splits: (_plot, _axis, first, last) => [0, 1, 2, 3].map((n) => last - (n * (last - first)) / 4),
          },
          { ...axis, size: 38 },
        ],
        series: [
          {},
          ...traces.map((trace) => ({
            label: trace.label,
            stroke: colour(trace.colour),
            width: 1.5,
            dash: trace.isLimit ? [5, 4] : [],
            points: { show: false },
            // With the pointer elsewhere, the legend gives the newest value.
            value: (plot: UPlot, value: number | null, index: number) =>
              (value ?? plot.data[index].at(-1))?.toFixed(1) ?? '–',
          })),
        ],
      },
      this.columns as UPlot.AlignedData,
      host,
    );
    new ResizeObserver(() => {
      this.plot.setSize({ width: host.clientWidth, height: HEIGHT });
    }).observe(host);
  }

  /** A value that is not finite leaves a gap. */
  add(values: readonly number[]): void {
    const { columns } = this;
    const now = performance.now() / 1000;
    [now, ...values].forEach((value, index) => columns[index].push(Number.isFinite(value) ? value : null));
    while ((columns[0][0] ?? now) < now - WINDOW_SECONDS) for (const column of columns) column.shift();
    this.plot.setData(columns as UPlot.AlignedData);
    this.plot.setLegend({ idx: this.plot.cursor.idx ?? columns[0].length - 1 });
  }
}
