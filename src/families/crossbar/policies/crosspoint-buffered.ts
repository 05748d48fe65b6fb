import { CHANG_LEE } from '../../../contract/sources.js';
import { DUE, Fifos } from '../../../machines/cells.js';
import { COMMON, NO_LAG, SAMPLE, type CrossbarDesign } from '../design.js';

export const crosspointBuffered: CrossbarDesign = {
  id: 'crosspoint-buffered',
  summary: 'A buffer for each pair of ports, where a cell waits for its stamp.',
  guarantee:
    'Emulates the output-buffered switch exactly, with one write in each row and one read in each column.',
  source: CHANG_LEE,
  parameters: COMMON,
  sample: SAMPLE,
  takesBursts: false,
  bounds: () => NO_LAG,
  rules: () => ({ fabric: 'crosspoints', count: 0, isExact: true }),
  create(ledger, { ports }) {
    const { words, meters } = ledger;
    const buffers = new Fifos(ledger.state, ledger.cells, ports * ports);
    return {
      offer(input, output) {
        const cell = ledger.take(input, output);
        if (cell < 0) return;
        ledger.cross(cell, 0);
        buffers.push(output * ports + input, cell);
      },
      step() {
        for (let buffer = 0; buffer < ports * ports; buffer++) {
          if (buffers.length(buffer) > 0 && words[buffers.head(buffer) + DUE] === meters.slot)
            ledger.depart(buffers.pop(buffer));
        }
      },
    };
  },
};
