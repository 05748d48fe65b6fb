import { FAINT, grouped, rect, svgDocument, text } from '../../../kernels/drawing/svg.js';
import { PROVEN_PLANNERS, type ProvenPlanner } from '../planners/bounds.js';
import type { FrameDesign } from './frame.js';
import type { FrameSweep } from './sweep.js';

const COLOURS: Record<ProvenPlanner, string> = {
  exact: '#8ecae6',
  min: '#d9b8e8',
  qlef: '#f6bd60',
  double: '#f28482',
  adaptive: '#cdd47a',
  srf: '#84c9a0',
  list: '#c9b59c',
  bff: '#b5b9f2',
};
const NOTHING_FITS = '#eceef1';
const LEFT = 96;
const TOP = 64;
const PLOT_WIDTH = 760;
const ROW_HEIGHT = 14;

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** A map of which planner wins where, with what it needs written in each cell. */
export function drawSweep({ axis, reconfigSlots, ports, values, best }: FrameSweep): string {
  const width = PLOT_WIDTH / ports.length;
  const bottom = TOP + values.length * ROW_HEIGHT;
  const [given, needed] = axis === 'batch' ? ['batch in slots', 'speedup'] : ['speedup', 'batch'];
  const needOf = (design: FrameDesign): number => (axis === 'batch' ? design.speedup : design.batchSlots);
  const centred = { 'text-anchor': 'middle' };

  const rows = values.flatMap((value, row) => {
    const y = bottom - (row + 1) * ROW_HEIGHT;
    const cells = best[row].map((design, column) => {
      const x = LEFT + column * width;
      if (!design) return rect(x, y, width, ROW_HEIGHT, { fill: NOTHING_FITS, stroke: '#fff' });
      const hint = `${design.algorithm}: K ${design.configurations}, batch ${design.batchSlots}, speedup ${design.speedup.toFixed(4)}`;
      return (
        rect(x, y, width, ROW_HEIGHT, { fill: COLOURS[design.algorithm], stroke: '#fff' }, hint) +
        text(x + width / 2, y + 10.5, compact.format(needOf(design)), { ...centred, 'font-size': 9 })
      );
    });
    return [
      ...cells,
      text(LEFT - 6, y + 11, compact.format(value), { 'text-anchor': 'end', 'font-size': 10, fill: FAINT }),
    ];
  });

  const winners = PROVEN_PLANNERS.filter((id) => best.flat().some((design) => design?.algorithm === id));
  const legend = [...winners.map((id) => [id, COLOURS[id]]), ['none fits', NOTHING_FITS]].map(
    ([name, fill], index) =>
      rect(LEFT + PLOT_WIDTH + 20, TOP + 24 * index, 16, 16, { fill }) +
      text(LEFT + PLOT_WIDTH + 42, TOP + 24 * index + 12, name),
  );
  return svgDocument(LEFT + PLOT_WIDTH + 120, bottom + 48, [
    text(LEFT, 26, `The planner that needs the least ${needed}`, { 'font-size': 16, 'font-weight': 'bold' }),
    text(
      LEFT,
      46,
      `Set-ups of ${grouped(reconfigSlots)} slots. Each cell gives that ${needed}, in the worst case.`,
      { fill: FAINT },
    ),
    ...rows,
    ...legend,
    ...ports.map((count, column) =>
      text(LEFT + (column + 0.5) * width, bottom + 16, String(count), { ...centred, fill: FAINT }),
    ),
    text(LEFT + PLOT_WIDTH / 2, bottom + 38, 'ports', { ...centred, fill: FAINT }),
    text(0, 0, given, {
      ...centred,
      fill: FAINT,
      transform: `translate(24 ${(TOP + bottom) / 2}) rotate(-90)`,
    }),
  ]);
}
