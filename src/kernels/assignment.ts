import { MinHeap } from './heap.js';

/** Row r owns edges start[r] to end[r] - 1. */
export interface WeightedEdges {
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly column: Int32Array;
  readonly weight: Float64Array;
}

const SETTLED = -Infinity;

/**
 * Maximum-weight bipartite matching, not necessarily perfect, by shortest augmenting paths over sparse
 * rows. Exact for whole weights of any size. `FastAssignment` trades that range for speed.
 */
export class Assignment {
  /** The edge that each row takes, or -1. */
  readonly edgeOf: Int32Array;
  private readonly rowOf: Int32Array;
  // The dual solution: profit[row] + price[column] is at least an edge's weight, and equals it if matched.
  private readonly profit: Float64Array;
  private readonly price: Float64Array;
  private readonly distance: Float64Array;
  private readonly settledAt: Float64Array;
  private readonly viaEdge: Int32Array;
  private readonly viaRow: Int32Array;
  private readonly touched: Int32Array;
  private readonly frontier = new MinHeap();

  constructor(private readonly size: number) {
    this.edgeOf = new Int32Array(size);
    this.rowOf = new Int32Array(size);
    this.profit = new Float64Array(size);
    this.price = new Float64Array(size);
    this.distance = new Float64Array(size).fill(Infinity);
    this.settledAt = new Float64Array(size);
    this.viaEdge = new Int32Array(size);
    this.viaRow = new Int32Array(size);
    this.touched = new Int32Array(size);
  }

  /** Returns the matching's weight. */
  solve(edges: WeightedEdges): number {
    const { size, edgeOf } = this;
    edgeOf.fill(-1);
    this.rowOf.fill(-1);
    this.price.fill(0);
    for (let row = 0; row < size; row++) this.addRow(edges, row);
    let total = 0;
    for (let row = 0; row < size; row++) if (edgeOf[row] >= 0) total += edges.weight[edgeOf[row]];
    return total;
  }

  /** Dijkstra from `root`. The path ends at a free column, or at a row that does best to go unmatched. */
  private addRow({ start, end, column, weight }: WeightedEdges, root: number): void {
    const { rowOf, profit, price, distance, settledAt, viaEdge, viaRow, touched, frontier } = this;
    profit[root] = 0;
    for (let edge = start[root]; edge < end[root]; edge++) {
      profit[root] = Math.max(profit[root], weight[edge] - price[column[edge]]);
    }

    let shortest = Infinity;
    let lastRow = root;
    let lastColumn = -1;
    let touchedCount = 0;
    frontier.clear();
    for (let row = root, reached = 0; ;) {
      const base = reached + profit[row];
      if (base < shortest) {
        shortest = base;
        lastRow = row;
        lastColumn = -1;
      }
      for (let edge = start[row], last = end[row]; edge < last; edge++) {
        const next = column[edge];
        const length = base - weight[edge] + price[next];
        if (length >= shortest || length >= distance[next]) continue;
        if (distance[next] === Infinity) touched[touchedCount++] = next;
        distance[next] = length;
        viaEdge[next] = edge;
        viaRow[next] = row;
        if (rowOf[next] >= 0) {
          frontier.push(length, next);
        } else {
          shortest = length;
          lastColumn = next;
        }
      }
      let nearest = -1;
      while (nearest < 0 && frontier.leastKey < shortest) {
        const candidate = frontier.pop();
        if (distance[candidate] !== SETTLED) nearest = candidate;
      }
      if (nearest < 0) break;
      reached = settledAt[nearest] = distance[nearest];
      distance[nearest] = SETTLED;
      row = rowOf[nearest];
    }

    profit[root] -= shortest;
    for (let index = 0; index < touchedCount; index++) {
      const seen = touched[index];
      if (distance[seen] === SETTLED) {
        price[seen] += shortest - settledAt[seen];
        profit[rowOf[seen]] -= shortest - settledAt[seen];
      }
      distance[seen] = Infinity;
    }
    this.flipPath(column, lastRow, lastColumn);
  }

  private flipPath(column: Int32Array, lastRow: number, lastColumn: number): void {
    const { edgeOf, rowOf, viaEdge, viaRow } = this;
    let next = lastColumn;
    if (next < 0 && edgeOf[lastRow] >= 0) {
      next = column[edgeOf[lastRow]];
      edgeOf[lastRow] = -1;
    }
    while (next >= 0) {
      const row = viaRow[next];
      const vacated = edgeOf[row] < 0 ? -1 : column[edgeOf[row]];
      edgeOf[row] = viaEdge[next];
      rowOf[next] = row;
      next = vacated;
    }
  }
}
