import { CHANG_LEE } from '../../../contract/sources.js';
import { Fifos, OUTPUT } from '../../../machines/cells.js';
import { count } from '../../../machines/setup.js';
import { COMMON, SAMPLE, type CrossbarDesign } from '../design.js';

export const fifoHol: CrossbarDesign = {
  id: 'fifo-hol',
  summary: 'One FIFO at each input, of which only the head competes.',
  guarantee: 'Head-of-line blocking limits a large switch to 2-√2 = 0.586 of uniform traffic.',
  source: CHANG_LEE,
  parameters: [
    ...COMMON,
    count('heads', 'the cells of each FIFO that compete, all of which may leave in one slot', 1, 16, 1),
  ],
  sample: SAMPLE,
  takesBursts: true,
  bounds: () => [],
  rules: ({ heads }) => ({ fabric: 'heads', count: heads }),
  remedy: () => 'this is head-of-line blocking; use virtual output queues, as islip does',
  create(ledger, { ports, heads }) {
    const { state, words } = ledger;
    const fifos = new Fifos(state, ledger.cells, ports);
    /** Each input's competing cells, the oldest first. */
    const [window, filled, pointers] = [state.int32(ports * heads), state.int32(ports), state.int32(ports)];
    const [winners, distances] = [new Int32Array(ports), new Int32Array(ports)];
    return {
      isInRange: () => filled.every((cells) => cells >= 0 && cells <= heads),
      offer(input, output) {
        const cell = ledger.take(input, output);
        if (cell >= 0) fifos.push(input, cell);
      },
      step() {
        distances.fill(ports);
        for (let input = 0; input < ports; input++) {
          while (filled[input] < heads && fifos.length(input) > 0)
            window[input * heads + filled[input]++] = fifos.pop(input);
          for (let place = input * heads; place < input * heads + filled[input]; place++) {
            const output = words[window[place] + OUTPUT];
            const distance = (input + ports - pointers[output]) % ports;
            if (distance >= distances[output]) continue;
            distances[output] = distance;
            winners[output] = window[place];
          }
        }
        for (let input = 0; input < ports; input++) {
          let kept = 0;
          for (let place = 0; place < filled[input]; place++) {
            const cell = window[input * heads + place];
            const output = words[cell + OUTPUT];
            if (winners[output] !== cell) window[input * heads + kept++] = cell;
            else {
              pointers[output] = (input + 1) % ports;
              ledger.cross(cell, 0);
              ledger.depart(cell);
            }
          }
          filled[input] = kept;
        }
      },
    };
  },
};
