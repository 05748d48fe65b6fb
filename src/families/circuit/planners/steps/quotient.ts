import type { Configuration } from '../../../../contract/schedule.js';
import { Decomposition } from '../../../../kernels/decomposition.js';
import { InputError } from '../../../../kernels/errors.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { countRange, pairedPorts, shortestWorstCase } from '../bounds.js';
import { append, type Setup } from '../policy.js';

/** The coarse half of DOUBLE, ADAPTIVE and SRF: whole quanta of each entry, one colour a configuration. */
export class QuotientCover {
  private readonly quotient: SparseMatrix;
  private readonly decomposition: Decomposition;

  constructor(ports: number) {
    this.quotient = new SparseMatrix(ports);
    this.decomposition = new Decomposition(ports);
  }

  cover(demand: SparseMatrix, quantum: number, quantaOf: (entry: number) => number): Configuration[] {
    const { quotient } = this;
    quotient.clear();
    for (let entry = 0; entry < demand.count; entry++) {
      const quanta = quantaOf(entry);
      if (quanta > 0) quotient.push(demand.row[entry], demand.column[entry], quanta);
    }
    const configurations: Configuration[] = [];
    this.decomposition.colour(quotient.finish(), (outputs) => {
      append(configurations, quantum, outputs);
    });
    return configurations;
  }
}

/** The N rotations, which between them visit every pair once. */
export function shifts(ports: number, slotsOf: (shift: number) => number): Configuration[] {
  return Array.from({ length: ports }, (_, shift) => ({
    slots: slotsOf(shift),
    outputs: Array.from({ length: ports }, (_, input) => (input + shift) % ports),
  }));
}

/** Maps a batch to ⌈T/(K−N)⌉, for the K that the caller fixed or else the one that ends soonest. */
export function quantumRule(id: 'adaptive' | 'srf', setup: Setup): (batchSlots: number) => number {
  const { least } = countRange(id, setup.ports);
  if (setup.configurations !== undefined && setup.configurations < least) {
    throw new InputError(`${id} needs at least ${least} configurations at ${setup.ports} ports`);
  }
  return (batchSlots) => {
    const count = setup.configurations ?? shortestWorstCase(id, setup, batchSlots).configurations;
    return Math.ceil(batchSlots / (count - pairedPorts(id, setup.ports)));
  };
}
