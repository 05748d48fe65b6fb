import type { Configuration } from '../../../../contract/schedule.js';
import { Matching } from '../../../../kernels/matching.js';
import { Ranking } from '../../../../kernels/ranking.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { append } from '../policy.js';

/**
 * Builds N full, disjoint permutations, as MIN, QLEF and GOPAL do. The uncovered cells, zeros included,
 * are the edges of `matching`. They stay regular, so they always hold a perfect matching.
 */
export class DisjointCover {
  readonly matching: Matching;
  readonly cells: Float64Array;
  configurations: Configuration[] = [];
  private readonly ranking = new Ranking();
  private order: Int32Array | undefined;

  constructor(readonly ports: number) {
    this.matching = new Matching(ports);
    this.cells = new Float64Array(ports * ports);
  }

  get isDone(): boolean {
    return this.configurations.length === this.ports;
  }

  begin(demand: SparseMatrix): void {
    const { ports, matching } = this;
    demand.toDense(this.cells);
    this.configurations = [];
    this.order = undefined;
    matching.clear();
    for (let row = 0; row < ports; row++) {
      for (let column = 0; column < ports; column++) matching.allow(row, column);
    }
  }

  /** The uncovered cells as row × ports + column, largest first; on ties the lower row, then column. */
  largestFirst(): Int32Array {
    const { ports, cells, matching } = this;
    const order = this.order ?? this.ranking.descending(cells, cells.length);
    let kept = 0;
    for (const cell of order) if (matching.allows((cell / ports) | 0, cell % ports)) order[kept++] = cell;
    return (this.order = order.subarray(0, kept));
  }

  /** Completes the pinned pairs to a configuration and covers it. It lasts `slots`, or its largest entry. */
  emit(slots?: number): void {
    const { ports, cells, matching } = this;
    if (!matching.complete()) throw new Error('the pinned pairs cannot be completed');
    let most = 0;
    for (let row = 0; row < ports; row++) most = Math.max(most, cells[row * ports + matching.columnOf[row]]);
    append(this.configurations, slots ?? most, matching.columnOf);
    for (let row = 0; row < ports; row++) matching.forbid(row, matching.columnOf[row]);
  }
}
