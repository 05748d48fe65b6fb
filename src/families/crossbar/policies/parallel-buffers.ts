import { CHANG_LEE } from '../../../contract/sources.js';
import { CENTRE, DUE, Fifos, NEXT } from '../../../machines/cells.js';
import { COMMON, NO_LAG, SAMPLE, type CrossbarDesign } from '../design.js';

export const parallelBuffers: CrossbarDesign = {
  id: 'parallel-buffers',
  summary: '2N-1 shared buffers between two crossbars, each written once and read once in a slot.',
  guarantee: 'Emulates the output-buffered switch exactly.',
  source: CHANG_LEE,
  parameters: COMMON,
  sample: SAMPLE,
  takesBursts: false,
  bounds: () => NO_LAG,
  rules: ({ ports }) => ({ fabric: 'shared-buffers', count: 2 * ports - 1, isExact: true }),
  create(ledger, { ports }) {
    const { words, meters, cells } = ledger;
    // The buffers' contents are indexed by stamp. No stamp is further ahead than the switch has cells.
    const calendar = new Fifos(ledger.state, cells, cells.capacity);
    const [isWritten, isBarred] = [new Uint8Array(2 * ports - 1), new Uint8Array(2 * ports - 1)];
    return {
      offer(input, output) {
        const cell = ledger.take(input, output);
        if (cell < 0) return;
        const day = words[cell + DUE] % cells.capacity;
        isBarred.set(isWritten);
        for (
          let left = Math.min(ports, calendar.length(day)), other = calendar.head(day);
          left > 0;
          left--, other = words[other + NEXT]
        )
          isBarred[words[other + CENTRE]] = 1;
        const buffer = (words[cell + CENTRE] = isBarred.indexOf(0));
        isWritten[buffer] = 1;
        ledger.cross(cell, buffer);
        calendar.push(day, cell);
      },
      step() {
        const day = meters.slot % cells.capacity;
        for (let left = Math.min(ports, calendar.length(day)); left > 0; left--)
          ledger.depart(calendar.pop(day));
        isWritten.fill(0);
      },
    };
  },
};
