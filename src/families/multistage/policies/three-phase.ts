import { CHANG_LEE } from '../../../contract/sources.js';
import { lineNumbers, runComparators, sorterStages, type Comparator } from '../../../kernels/comparators.js';
import { everyPort, firstFrom } from '../../../kernels/port-sets.js';
import { requirePowerOfTwo } from '../../../kernels/sizes.js';
import { arbitrated, ROUNDS } from '../../crossbar/design.js';
import { GRANT } from '../../crossbar/events.js';

/** The first phase: sorts the requests by output, and purges each whose upper neighbour wants the same. */
export class RequestSorter {
  /** After `sort`, for each line: the input whose request came out there, or -1, and the same if it survived. */
  readonly sorted: Int32Array;
  readonly survivors: Int32Array;
  private readonly stages: Comparator[][];
  private readonly keys: Int32Array;

  constructor(private readonly ports: number) {
    requirePowerOfTwo('a Batcher-banyan network', ports);
    this.stages = sorterStages(lineNumbers(ports));
    [this.sorted, this.survivors, this.keys] = [0, 1, 2].map(() => new Int32Array(ports));
  }

  /** `wanted` has each input's output, or -1. Ties go to the first input from `favoured` on. */
  sort(wanted: Int32Array, favoured: number): void {
    const { ports, keys, sorted, survivors } = this;
    for (let input = 0; input < ports; input++)
      keys[input] =
        (wanted[input] < 0 ? ports : wanted[input]) * ports + ((input + ports - favoured) % ports);
    runComparators(this.stages, keys);
    for (let line = 0; line < ports; line++) {
      sorted[line] = keys[line] < ports * ports ? (keys[line] + favoured) % ports : -1;
      survivors[line] = line > 0 && (keys[line] ^ keys[line - 1]) < ports ? -1 : sorted[line];
    }
  }
}

export const threePhase = arbitrated({
  id: 'three-phase',
  summary: 'Arbitrates inside a Batcher-banyan network: sort and purge the requests, acknowledge, send.',
  guarantee: 'One winner for each output that is asked for, and a maximal matching in N rounds.',
  source: CHANG_LEE,
  parameters: [ROUNDS],
  validate({ parameters }) {
    requirePowerOfTwo('a Batcher-banyan network', parameters.ports);
  },
  isMaximal: ({ rounds, ports }) => rounds >= ports,
  arbiter({ ports, state, meters }, { words, byInput }, { rounds }) {
    const [sorter, pointers, wanted] = [new RequestSorter(ports), state.int32(ports), new Int32Array(ports)];
    const [all, freeOutputs] = [everyPort(ports), everyPort(ports)];
    return {
      match(outputs, phase) {
        freeOutputs.set(all);
        for (let round = 0; round < rounds; round++) {
          for (let input = 0; input < ports; input++)
            wanted[input] =
              outputs[input] < 0 ? firstFrom(byInput, input * words, freeOutputs, pointers[input]) : -1;
          sorter.sort(wanted, meters.slot % ports);
          if (sorter.sorted[0] < 0) return;
          for (let line = 0; line < ports; line++) {
            const input = sorter.survivors[line];
            if (input < 0) continue;
            const output = (outputs[input] = wanted[input]);
            freeOutputs[output >> 5] ^= 1 << output;
            if (round === 0) pointers[input] = (output + 1) % ports;
            meters.emit(GRANT, input, output, phase, round);
          }
        }
      },
    };
  },
});
