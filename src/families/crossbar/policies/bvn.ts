import { sum, toList } from '../../../kernels/arrays.js';
import { Decomposition } from '../../../kernels/decomposition.js';
import { UnmetError } from '../../../kernels/errors.js';
import type { Rates } from '../../../kernels/slot-table.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';

export interface WeightedMatching {
  weight: number;
  /** The output of each input, or -1. */
  outputs: number[];
}

/** The rows' sums, and then the columns'. */
export function portLoads(rates: Rates): number[] {
  return [...rates.map(sum), ...rates.map((_, output) => sum(rates.map((row) => row[output])))];
}

export function portName(line: number, ports: number): string {
  return `${line < ports ? 'input' : 'output'} ${line % ports}`;
}

/** Von Neumann's step: raises entries, row by row, until every port is full. */
export function padRates(rates: Rates, frameSlots: number): number[][] {
  const ports = rates.length;
  const loads = portLoads(rates);
  const most = Math.max(...loads);
  if (most > frameSlots) {
    throw new UnmetError(
      `${portName(loads.indexOf(most), ports)} is overbooked: it has ${most} cells in a frame of ${frameSlots} slots; ` +
        `the shortest frame that would do is ${most}`,
    );
  }
  return rates.map((row, input) =>
    row.map((cells, output) => {
      const padding = frameSlots - Math.max(loads[input], loads[ports + output]);
      loads[input] += padding;
      loads[ports + output] += padding;
      return cells + padding;
    }),
  );
}

/** Birkhoff's step: permutations whose weights add up to the frame, and whose weighted sum is the padded rates. */
export function decomposeRates(rates: Rates, frameSlots: number): WeightedMatching[] {
  const terms: WeightedMatching[] = [];
  const padded = SparseMatrix.fromDense(rates.length, padRates(rates, frameSlots).flat());
  new Decomposition(rates.length).peel(padded, (weight, outputs) =>
    terms.push({ weight, outputs: toList(outputs) }),
  );
  return terms;
}
