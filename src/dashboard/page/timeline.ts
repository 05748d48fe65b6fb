import { byId, colour, grouped, milliseconds, percent, setReadout, surfaceOf } from './dom.js';
import type { Board, Circuit, CircuitView } from './payloads.js';
import { labelMargin, portLabel, portName } from './port-names.js';

const LEAST_LEFT = 44;
const RIGHT = 8;
const AXIS = 20;
const PLANE_GAP = 8;
const TICKS = 4;

interface Bar {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly describe: () => string;
}

function hueOf(output: number): string {
  return `oklch(0.72 0.12 ${(output * 137.5) % 360})`;
}

function circuitsOf(plane: CircuitView['planes'][number], reconfigSlots: number): Circuit[] {
  if ('circuits' in plane) return plane.circuits;
  let end = 0;
  return plane.configurations.flatMap(({ slots, outputs }) => {
    end += reconfigSlots + slots;
    return outputs.flatMap((output, input) =>
      output < 0 ? [] : { input, output, start: end - slots, slots },
    );
  });
}

/** A band for each plane with a row for each input, and below them a band for the packet switch if there is one. */
export function drawSchedule(frame: number, view: CircuitView, board: Board): void {
  const { ports, frameSlots } = board;
  const { reconfigSlots = 0, packetCells = 0 } = board.circuit ?? {};
  const { pen, width, height } = surfaceOf('schedule');
  const left = labelMargin(pen, LEAST_LEFT);
  const plotWidth = width - left - RIGHT;
  const packetHeight = packetCells > 0 ? height / 4 : 0;
  const bandHeight = (height - AXIS - packetHeight + PLANE_GAP) / view.planes.length;
  const waiting = [...view.demand];
  const bars: Bar[] = [];
  const [ink, faint, well] = [colour('ink'), colour('faint'), colour('well')];

  function drawBand(name: string, top: number, rowHeight: number): void {
    pen.fillStyle = well;
    pen.fillRect(left, top, plotWidth, ports * rowHeight);
    pen.fillStyle = faint;
    pen.textAlign = 'right';
    if (name !== '') pen.fillText(name, left - 4, top + (ports * rowHeight) / 2);
    for (let input = 0; input < ports && name === ''; input += Math.ceil(13 / rowHeight)) {
      pen.fillText(portLabel(input), left - 8, top + (input + 0.5) * rowHeight);
    }
    pen.textAlign = 'left';
  }

  function drawBar(bar: Bar, output: number, filled: number): void {
    const barHeight = bar.height - (bar.height > 5 ? 1 : 0);
    pen.fillStyle = hueOf(output);
    pen.globalAlpha = 0.25;
    pen.fillRect(bar.x, bar.y, bar.width, barHeight);
    pen.globalAlpha = 1;
    pen.fillRect(bar.x, bar.y, bar.width * filled, barHeight);
    pen.fillStyle = well;
    if (bar.height >= 12 && bar.width * filled > pen.measureText(portLabel(output)).width + 5)
      pen.fillText(portLabel(output), bar.x + 3, bar.y + bar.height / 2);
    bars.push(bar);
  }

  let endSlot = 0;
  view.planes.forEach((plane, index) => {
    const rowHeight = (bandHeight - PLANE_GAP) / ports;
    drawBand(view.planes.length > 1 ? `plane ${index}` : '', index * bandHeight, rowHeight);
    for (const { input, output, start, slots } of circuitsOf(plane, reconfigSlots)) {
      const cells = Math.min(slots, waiting[input * ports + output]);
      waiting[input * ports + output] -= cells;
      endSlot = Math.max(endSlot, start + slots);
      const describe = (): string =>
        `Input ${portName(input)} to output ${portName(output)}: ${grouped(cells)} cells in ${grouped(slots)} slots from slot ${grouped(start)}`;
      const [x, y] = [left + (plotWidth * start) / frameSlots, index * bandHeight + input * rowHeight];
      drawBar(
        { x, y, width: (plotWidth * slots) / frameSlots, height: rowHeight, describe },
        output,
        cells / slots,
      );
    }
  });

  if (packetCells > 0) {
    const [top, rowHeight] = [height - AXIS - packetHeight + PLANE_GAP, (packetHeight - PLANE_GAP) / ports];
    const used = new Array<number>(ports).fill(0);
    drawBand('packet', top, rowHeight);
    for (const { input, output, cells } of view.packetGrants ?? []) {
      const describe = (): string =>
        `Input ${portName(input)} to output ${portName(output)}: ${grouped(cells)} cells by the packet switch`;
      const [x, y] = [left + (plotWidth * used[input]) / packetCells, top + input * rowHeight];
      drawBar({ x, y, width: (plotWidth * cells) / packetCells, height: rowHeight, describe }, output, 1);
      used[input] += cells;
    }
  }

  pen.fillStyle = ink;
  pen.fillRect(left + plotWidth, 0, 1, height - AXIS);
  pen.fillStyle = faint;
  for (let tick = 0; tick <= TICKS; tick++) {
    pen.textAlign = tick === TICKS ? 'right' : 'center';
    const label = milliseconds((board.frameNanoseconds * tick) / TICKS / 1000);
    pen.fillText(label, left + (plotWidth * tick) / TICKS, height - AXIS / 2 + 2);
  }
  byId('schedule-note').textContent =
    `frame ${grouped(frame)}: the circuits take ${percent(endSlot / frameSlots, 0)} of it`;
  const legend =
    'Rows are inputs; colour and label give the output. Gaps are reconfigurations, and dim parts are spare slots.';
  setReadout('schedule', legend, (x, y) =>
    bars
      .find((bar) => x >= bar.x && x < bar.x + bar.width && y >= bar.y && y < bar.y + bar.height)
      ?.describe(),
  );
}
