import { byId, colour, grouped, percent, setReadout, surfaceOf } from './dom.js';
import type { Board, CircuitView } from './payloads.js';

const MARGIN = 24;

export function drawDemand({ demand }: CircuitView, { ports, lineCells }: Board): void {
  const { pen, width, height } = surfaceOf('demand');
  const side = (Math.min(width, height) - MARGIN) / ports;
  const left = Math.max(MARGIN, (width - side * ports + MARGIN) / 2);
  const gap = side > 6 ? 1 : 0;
  const most = demand.reduce((largest, cells) => Math.max(largest, cells), 0);
  const well = colour('well');
  demand.forEach((cells, queue) => {
    // The root keeps small flows visible beside large ones.
    const heat = Math.sqrt(cells / most);
    pen.fillStyle =
      cells === 0 ? well : `oklch(${0.28 + 0.62 * heat} ${0.06 + 0.11 * heat} ${270 - 175 * heat})`;
    pen.fillRect(
      left + (queue % ports) * side,
      MARGIN + Math.floor(queue / ports) * side,
      side - gap,
      side - gap,
    );
  });

  pen.fillStyle = colour('faint');
  pen.textAlign = 'center';
  for (let port = 0; port < ports; port += Math.ceil((ports > 100 ? 26 : 18) / side)) {
    pen.fillText(String(port), left + (port + 0.5) * side, MARGIN / 2 + 2);
    pen.fillText(String(port), left - MARGIN / 2, MARGIN + (port + 0.5) * side);
  }
  byId('demand-note').textContent =
    `brightest: ${grouped(most)} cells, ${percent(most / lineCells, 0)} of a line`;
  setReadout('demand', 'Rows are inputs and columns are outputs.', (x, y) => {
    const [input, output] = [Math.floor((y - MARGIN) / side), Math.floor((x - left) / side)];
    if (Math.min(input, output) < 0 || Math.max(input, output) >= ports) return undefined;
    return `Input ${input} to output ${output}: ${grouped(demand[input * ports + output])} cells`;
  });
}
