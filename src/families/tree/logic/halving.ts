// The two engines of the R-Mesh matcher. Both work on a square of flags, row by row, and agree bit for bit.

export interface HalvingEngine {
  /** Clears about half of each row's and column's flags. Returns the buses' leaders, in order. */
  halve(active: Uint8Array): number[];
  /** Whether a row or a column has two flags. */
  isCrowded(active: Uint8Array): boolean;
  /** Clears the rows and columns of the flags in `matched`. Returns whether any request is left. */
  strike(requests: Uint8Array, matched: Uint8Array): boolean;
}

/** Follows the partners by pointer, as a host would. */
export class DirectHalving implements HalvingEngine {
  /** At 2 × PE its partner in the row, and then in the column; -1 if it has none. */
  private readonly partners: Int32Array;
  private readonly isSeen: Uint8Array;
  /** For each row and then each column. */
  private readonly marks: Int32Array;

  constructor(private readonly size: number) {
    this.partners = new Int32Array(2 * size * size);
    this.isSeen = new Uint8Array(size * size);
    this.marks = new Int32Array(2 * size);
  }

  halve(active: Uint8Array): number[] {
    const { size, partners, isSeen } = this;
    this.marks.fill(-1);
    isSeen.fill(0);
    for (let pe = 0; pe < active.length; pe++) {
      if (!active[pe]) continue;
      this.pair(Math.floor(pe / size), pe, 0);
      this.pair(size + (pe % size), pe, 1);
    }
    const leaders = [];
    for (let column = 0; column < size; column++) {
      for (let leader = column; leader < active.length; leader += size) {
        if (!active[leader] || isSeen[leader]) continue;
        leaders.push(leader);
        isSeen[leader] = 1;
        for (let first = 0; first < 2; first++) {
          for (
            let hops = 1, pe = partners[2 * leader + first];
            pe >= 0 && !isSeen[pe];
            pe = partners[2 * pe + ((first + hops++) & 1)]
          ) {
            isSeen[pe] = 1;
            active[pe] = 1 - (hops & 1);
          }
        }
      }
    }
    return leaders.sort((a, b) => a - b);
  }

  isCrowded(active: Uint8Array): boolean {
    return this.count(active).some((count) => count > 1);
  }

  strike(requests: Uint8Array, matched: Uint8Array): boolean {
    const { size } = this;
    const counts = this.count(matched);
    for (let pe = 0; pe < requests.length; pe++)
      if (requests[pe] && counts[Math.floor(pe / size)] + counts[size + (pe % size)] > 0) requests[pe] = 0;
    return requests.includes(1);
  }

  private pair(line: number, pe: number, direction: number): void {
    const odd = this.marks[line];
    this.partners[2 * pe + direction] = odd;
    if (odd >= 0) this.partners[2 * odd + direction] = pe;
    this.marks[line] = odd >= 0 ? -1 : pe;
  }

  private count(flags: Uint8Array): Int32Array {
    const { size, marks } = this;
    marks.fill(0);
    for (let pe = 0; pe < flags.length; pe++) {
      if (!flags[pe]) continue;
      marks[Math.floor(pe / size)]++;
      marks[size + (pe % size)]++;
    }
    return marks;
  }
}
