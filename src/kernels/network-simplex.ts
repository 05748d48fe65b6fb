/** Move exactly `amount[line]` through each row and column, over arcs of limited capacity. */
export interface Transportation {
  readonly size: number;
  /** Rows first, then columns. */
  readonly amount: Float64Array;
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly capacity: Float64Array;
}

/**
 * Finds a vertex of a feasible transportation problem by phase one of the network simplex method. The
 * arcs strictly between their bounds form a forest. `order` lists every arc, in the order of pricing.
 */
export function findVertex(problem: Transportation, order: Int32Array): Float64Array {
  const basis = new Basis(problem, order.length);
  for (let next = 0, sincePivot = 0; sincePivot < order.length; next = (next + 1) % order.length) {
    sincePivot = basis.tryPivot(order[next]) ? 0 : sincePivot + 1;
  }
  return basis.flow.subarray(0, order.length);
}

/** A spanning tree, at first of artificial arcs that join each line to a root at a cost of 1 a unit. */
class Basis {
  readonly flow: Float64Array;
  private readonly capacity: Float64Array;
  private readonly tail: Int32Array;
  private readonly head: Int32Array;
  private readonly parent: Int32Array;
  private readonly parentArc: Int32Array;
  private readonly root: number;

  constructor({ size, amount, row, column, capacity }: Transportation, arcs: number) {
    const root = (this.root = 2 * size);
    this.flow = new Float64Array(arcs + root);
    this.capacity = new Float64Array(arcs + root).fill(Infinity);
    this.tail = new Int32Array(arcs + root);
    this.head = new Int32Array(arcs + root);
    this.parent = new Int32Array(root).fill(root);
    this.parentArc = Int32Array.from({ length: root }, (_, line) => arcs + line);
    for (let arc = 0; arc < arcs; arc++) {
      this.tail[arc] = row[arc];
      this.head[arc] = size + column[arc];
      this.capacity[arc] = capacity[arc];
    }
    for (let line = 0; line < root; line++) {
      this.tail[arcs + line] = line < size ? line : root;
      this.head[arcs + line] = line < size ? root : line;
      this.flow[arcs + line] = amount[line];
    }
  }

  tryPivot(arc: number): boolean {
    const { flow, tail, head, parentArc } = this;
    const raising = flow[arc] === 0;
    const [from, to] = raising ? [tail[arc], head[arc]] : [head[arc], tail[arc]];
    // Only artificial arcs cost anything, so a cycle pays only if it drains a row's and a column's.
    const down = this.pathToRoot(from);
    const up = this.pathToRoot(to);
    const drains = (path: number[], end: Int32Array): boolean =>
      end[parentArc[path[path.length - 1]]] === this.root;
    if (!drains(down, head) || !drains(up, tail)) return false;

    // Taking the last blocking arc met from the root keeps the tree strongly feasible, so pivots cannot cycle.
    const cycle = [
      ...down.toReversed().map((node) => ({ arc: parentArc[node], raised: head[parentArc[node]] === node })),
      { arc, raised: raising },
      ...up.map((node) => ({ arc: parentArc[node], raised: tail[parentArc[node]] === node })),
    ];
    const rooms = cycle.map((step) =>
      step.raised ? this.capacity[step.arc] - flow[step.arc] : flow[step.arc],
    );
    const change = Math.min(...rooms);
    for (const step of cycle) flow[step.arc] += step.raised ? change : -change;
    const leaving = rooms.lastIndexOf(change) - down.length;
    if (leaving < 0) this.hang(down.slice(0, -leaving), to, arc);
    if (leaving > 0) this.hang(up.slice(0, leaving), from, arc);
    return true;
  }

  private pathToRoot(start: number): number[] {
    const path = [];
    for (let node = start; node !== this.root; node = this.parent[node]) path.push(node);
    return path;
  }

  /** Reverses `path`, whose last arc leaves the tree, and hangs it under `anchor`. */
  private hang(path: number[], anchor: number, entering: number): void {
    let [above, arc] = [anchor, entering];
    for (const node of path) {
      this.parent[node] = above;
      [above, arc, this.parentArc[node]] = [node, this.parentArc[node], arc];
    }
  }
}
