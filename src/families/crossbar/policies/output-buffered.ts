import { CHANG_LEE } from '../../../contract/sources.js';
import { Fifos } from '../../../machines/cells.js';
import { COMMON, NO_LAG, SAMPLE, type CrossbarDesign } from '../design.js';

export const outputBuffered: CrossbarDesign = {
  id: 'output-buffered',
  summary: 'The ideal switch: every cell goes at once to a FIFO at its output.',
  guarantee:
    'No output idles while the switch holds a cell for it. Its memory runs at 2N times the line rate.',
  source: CHANG_LEE,
  parameters: COMMON,
  sample: SAMPLE,
  takesBursts: true,
  bounds: () => NO_LAG,
  rules: () => ({ fabric: 'ideal', count: 0, isExact: true }),
  create(ledger, { ports }) {
    const fifos = new Fifos(ledger.state, ledger.cells, ports);
    return {
      offer(input, output) {
        const cell = ledger.take(input, output);
        if (cell < 0) return;
        ledger.cross(cell, 0);
        fifos.push(output, cell);
      },
      step() {
        for (let output = 0; output < ports; output++)
          if (fifos.length(output) > 0) ledger.depart(fifos.pop(output));
      },
    };
  },
};
