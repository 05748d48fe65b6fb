import { toList } from '../../../../kernels/arrays.js';
import { Decomposition } from '../../../../kernels/decomposition.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { DisjointCover } from './disjoint-cover.js';

type Pair = readonly [input: number, output: number];

/** The round that MIN and MIN* share: colour the large uncovered cells, and cover half a colour at a time. */
export class ThresholdRounds extends DisjointCover {
  private readonly large = new SparseMatrix(this.ports);
  private readonly decomposition = new Decomposition(this.ports);

  /** Two halves for each colour of the uncovered cells over batchSlots / divisor. */
  halves(demand: SparseMatrix, batchSlots: number, divisor: number): Pair[][] {
    const { large, matching } = this;
    const { row, column, value } = demand;
    large.clear();
    for (let entry = 0; entry < demand.count; entry++) {
      const isLarge = value[entry] * divisor > batchSlots;
      if (isLarge && matching.allows(row[entry], column[entry])) large.push(row[entry], column[entry], 1);
    }
    const halves: Pair[][] = [];
    this.decomposition.colour(large.finish(), (outputs) => {
      const pairs = toList(outputs).flatMap((output, input): Pair[] => (output < 0 ? [] : [[input, output]]));
      const middle = Math.ceil(pairs.length / 2);
      halves.push(pairs.slice(0, middle), pairs.slice(middle));
    });
    return halves;
  }

  emitAround(half: readonly Pair[], slots?: number): void {
    for (const [input, output] of half) {
      if (this.matching.allows(input, output)) this.matching.pin(input, output);
    }
    this.emit(slots);
  }
}
