import { byId, colour, grouped, percent, setReadout, surfaceOf } from './dom.js';
import type { Board, CircuitView } from './payloads.js';
import { hasPortNames, labelMargin, portLabel, portName } from './port-names.js';

const LEAST_MARGIN = 24;

export function drawDemand({ demand }: CircuitView, { ports, lineCells }: Board): void {
  const { pen, width, height } = surfaceOf('demand');
  const margin = labelMargin(pen, LEAST_MARGIN);
  const side = (Math.min(width, height) - margin) / ports;
  const left = Math.max(margin, (width - side * ports + margin) / 2);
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
      margin + Math.floor(queue / ports) * side,
      side - gap,
      side - gap,
    );
  });

  pen.fillStyle = colour('faint');
  // Names stand upright over their columns, where numbers lie flat.
  const pitch = hasPortNames() ? 12 : ports > 100 ? 26 : 18;
  for (let port = 0; port < ports; port += Math.ceil(pitch / side)) {
    pen.textAlign = 'right';
    pen.fillText(portLabel(port), left - 5, margin + (port + 0.5) * side);
    pen.save();
    pen.translate(left + (port + 0.5) * side, margin - (hasPortNames() ? 5 : 10));
    if (hasPortNames()) pen.rotate(-Math.PI / 2);
    pen.textAlign = hasPortNames() ? 'left' : 'center';
    pen.fillText(portLabel(port), 0, 0);
    pen.restore();
  }
  byId('demand-note').textContent =
    `brightest: ${grouped(most)} cells, ${percent(most / lineCells, 0)} of the line rate`;
  setReadout('demand', 'Rows are inputs and columns are outputs.', (x, y) => {
    const [input, output] = [Math.floor((y - margin) / side), Math.floor((x - left) / side)];
    if (Math.min(input, output) < 0 || Math.max(input, output) >= ports) return undefined;
    return `Input ${portName(input)} to output ${portName(output)}: ${grouped(demand[input * ports + output])} cells`;
  });
}
