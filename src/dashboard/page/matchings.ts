// Slot tables and fair-frame: a column for each matching, and a row for each input.
import { byId, colour, create, percent, setReadout, showFacts, surfaceOf } from './dom.js';
import { portColour } from './fabric.js';
import { box, canvasBox, heading, withId, type Panel } from './panel.js';
import { labelMargin, portLabel, portName } from './port-names.js';

interface MatchingsView {
  matchings: number[][];
  flows?: { input: number; output: number; rate: string; delayBoundMicroseconds: number }[];
}

const LEAST_MARGIN = 24;
const MOST_FLOWS_SHOWN = 10;

function drawMatchings(id: string, noun: string, matchings: number[][], ports: number): void {
  const { pen, width, height } = surfaceOf(id);
  const margin = labelMargin(pen, LEAST_MARGIN);
  const [across, down] = [(width - margin) / Math.max(1, matchings.length), height / ports];
  const [gap, well] = [Math.min(across, down) > 5 ? 1 : 0, colour('well')];
  matchings.forEach((outputs, column) => {
    outputs.forEach((output, input) => {
      pen.fillStyle = output < 0 ? well : portColour(output, ports);
      pen.fillRect(margin + column * across, input * down, across - gap, down - gap);
    });
  });
  pen.fillStyle = colour('faint');
  for (let input = 0; input < ports; input += Math.ceil(14 / down))
    pen.fillText(portLabel(input), 2, (input + 0.5) * down);
  byId(`${id}-note`).textContent = `${matchings.length} ${noun}s`;
  setReadout(id, 'Rows are inputs, and colours are outputs.', (x, y) => {
    const [column, input] = [Math.floor((x - margin) / across), Math.floor(y / down)];
    const output = column < 0 ? -1 : (matchings.at(column)?.[input] ?? -1);
    return output < 0
      ? undefined
      : `Input ${portName(input)} to output ${portName(output)} in ${noun} ${column}`;
  });
}

const facts = (id: string): HTMLElement => withId(id, create('dl', ''));

export const reservationsPanel: Panel = {
  stages: ['reservations'],
  build: () => [
    canvasBox('slot-table', 8, 'Slot table', 'The output of each input in each slot'),
    box(4, heading('Reservations', 'the largest: rate and delay bound'), facts('reserved')),
  ],
  showFrame(frame, { ports }) {
    if (!frame.reservations) return;
    const { matchings, flows = [] } = frame.reservations as MatchingsView;
    drawMatchings('slot-table', 'slot', matchings, ports);
    const share = (rate: string): number =>
      rate
        .split('/')
        .map(Number)
        .reduce((a, b) => a / b);
    const largest = [...flows].sort((a, b) => share(b.rate) - share(a.rate)).slice(0, MOST_FLOWS_SHOWN);
    const rows = largest.map((flow): [string, string] => [
      `${portName(flow.input)} → ${portName(flow.output)}`,
      `${percent(share(flow.rate))}, ${flow.delayBoundMicroseconds} µs`,
    ]);
    showFacts('reserved', { Flows: flows.length, ...Object.fromEntries(rows) });
  },
};

export const fairFramePanel: Panel = {
  stages: ['fair-frame'],
  build: () => [
    canvasBox('rounds', 8, 'Rounds', 'The output of each input in each matching of the frame'),
    box(4, heading('Frame sizing', 'from the measured time to plan and push'), facts('pps')),
  ],
  showFrame(frame, { ports }) {
    if (frame['fair-frame'])
      drawMatchings('rounds', 'matching', (frame['fair-frame'] as MatchingsView).matchings, ports);
  },
  showStats({ pps, measuredPps, ppsRegime, leastFrameRounds, nonConformingShare }) {
    if (pps === undefined) return;
    showFacts('pps', {
      'Slots in a round': Number(pps),
      'Slots that the host needs': Number(measuredPps),
      Regime: String(ppsRegime),
      'Fewest rounds': Number(leastFrameRounds),
      'Left for the next frame': percent(Number(nonConformingShare)),
    });
  },
};
