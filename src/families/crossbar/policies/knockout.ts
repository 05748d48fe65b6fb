import { CHANG_LEE } from '../../../contract/sources.js';
import { runComparators, type ComparatorNetwork } from '../../../kernels/comparators.js';
import { requireInteger } from '../../../kernels/errors.js';
import { knockoutNetwork } from '../../../kernels/knockout-network.js';
import { Fifos } from '../../../machines/cells.js';
import { count } from '../../../machines/setup.js';
import { COMMON, NO_LAG, SAMPLE, type CrossbarDesign } from '../design.js';
import { LOSS } from '../events.js';
import type { CrossbarLogic, Ledger } from '../logic/ledger.js';

/** Each output has a tournament that admits L cells, a shifter that deals them round L buffers, and a read pointer. */
class KnockoutSwitch implements CrossbarLogic {
  private readonly buffers: Fifos;
  private readonly writePointers: Int32Array;
  private readonly readPointers: Int32Array;
  private readonly tournament: ComparatorNetwork;
  /** This slot's cell at each input, as its output or -1. */
  private readonly wanted: Int32Array;
  private readonly contenders: Int32Array;
  private readonly isAdmitted: Uint8Array;
  private readonly keys: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly paths: number,
  ) {
    const { state, ports } = ledger;
    this.buffers = new Fifos(state, ledger.cells, ports * paths);
    this.writePointers = state.int32(ports);
    this.readPointers = state.int32(ports);
    this.tournament = knockoutNetwork(ports, paths);
    this.wanted = new Int32Array(ports).fill(-1);
    this.contenders = new Int32Array(ports);
    this.isAdmitted = new Uint8Array(ports);
    this.keys = new Int32Array(ports);
  }

  offer(input: number, output: number): void {
    this.wanted[input] = output;
    this.isAdmitted[input] = 1;
    this.contenders[output]++;
  }

  step(): void {
    const { ledger, paths, buffers, wanted, writePointers, readPointers } = this;
    const { ports } = ledger;
    for (let output = 0; output < ports; output++) if (this.contenders[output] > paths) this.knockOut(output);
    for (let input = 0; input < ports; input++) {
      const output = wanted[input];
      if (output >= 0 && !this.isAdmitted[input]) ledger.turnAway(LOSS, input, output);
      const cell = output >= 0 && this.isAdmitted[input] ? ledger.take(input, output) : -1;
      if (cell < 0) continue;
      ledger.cross(cell, writePointers[output]);
      buffers.push(output * paths + writePointers[output], cell);
      writePointers[output] = (writePointers[output] + 1) % paths;
    }
    for (let output = 0; output < ports; output++) {
      // The pointer rests in an idle slot, or the next cell would be read out of turn.
      if (buffers.length(output * paths + readPointers[output]) === 0) continue;
      ledger.depart(buffers.pop(output * paths + readPointers[output]));
      readPointers[output] = (readPointers[output] + 1) % paths;
    }
    wanted.fill(-1);
    this.contenders.fill(0);
  }

  /** Lower inputs win. */
  private knockOut(output: number): void {
    const { keys, wanted, isAdmitted, tournament } = this;
    for (let input = 0; input < keys.length; input++) {
      keys[input] = wanted[input] === output ? keys.length - input : 0;
      if (keys[input] > 0) isAdmitted[input] = 0;
    }
    runComparators(tournament.stages, keys);
    for (const line of tournament.outputs) isAdmitted[keys.length - keys[line]] = 1;
  }
}

export const knockout: CrossbarDesign = {
  id: 'knockout',
  summary: 'Each output takes at most L cells in a slot, and drops the rest.',
  guarantee:
    'Acts as one FIFO for each output. With L = 11 it loses under 10^-9 of independent uniform traffic.',
  source: CHANG_LEE,
  parameters: [
    ...COMMON,
    count('paths', 'L, the cells that an output takes in a slot', 1, 256, ({ ports }) => Math.min(8, ports)),
  ],
  validate({ parameters }) {
    requireInteger('paths', parameters.paths, 1, parameters.ports);
  },
  sample: { ...SAMPLE, paths: 2 },
  takesBursts: false,
  bounds: () => NO_LAG,
  rules: ({ paths }) => ({ fabric: 'knockout', count: paths, isExact: true }),
  create: (ledger, { paths }) => new KnockoutSwitch(ledger, paths),
};
