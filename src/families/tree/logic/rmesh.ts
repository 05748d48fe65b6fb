export const NORTH = 0;
export const EAST = 1;
export const SOUTH = 2;
export const WEST = 3;

/** A bus that nobody wrote on reads as this. */
export const SILENCE = -1;

/**
 * A reconfigurable mesh. Each PE joins its four ports in groups, and joined ports form buses. A step is: configure,
 * write, read. A bus may have one writer.
 */
export class RMesh {
  steps = 0;
  /** With `isOnTrees`, the broadcasts along all rows or all columns that the steps have taken. */
  sweeps = 0;
  /** At 4 × PE + side: the ports of the PE that are in that port's group, a bit each. */
  private readonly groups: Uint8Array;
  private readonly values: Int32Array;
  private writes: [port: number, value: number][] = [];

  /** On a mesh of trees only straight segments can broadcast, so a bent bus takes several sweeps. */
  constructor(
    readonly rows: number,
    readonly columns: number,
    private readonly isOnTrees = false,
  ) {
    this.groups = new Uint8Array(4 * rows * columns);
    this.values = new Int32Array(4 * rows * columns).fill(SILENCE);
    this.separateAll();
  }

  separateAll(): void {
    for (let port = 0; port < this.groups.length; port++) this.groups[port] = 1 << (port & 3);
  }

  join(row: number, column: number, side: number, other: number): void {
    const { groups } = this;
    const first = this.portAt(row, column, 0);
    const group = groups[first + side] | groups[first + other];
    for (let each = 0; each < 4; each++) if (group & (1 << each)) groups[first + each] = group;
  }

  /** The groups of more than one port, such as "NS EW". */
  groupsAt(row: number, column: number): string {
    const first = this.portAt(row, column, 0);
    return [...new Set(this.groups.subarray(first, first + 4))]
      .map((group) => ['N', 'E', 'S', 'W'].filter((_, side) => group & (1 << side)).join(''))
      .filter(({ length }) => length > 1)
      .join(' ');
  }

  /** `value` is a whole number, 0 or more. */
  write(row: number, column: number, side: number, value: number): void {
    this.writes.push([this.portAt(row, column, side), value]);
  }

  step(): void {
    const { writes, values } = this;
    this.writes = [];
    this.steps++;
    values.fill(SILENCE);
    for (const [port, value] of writes) {
      if (values[port] !== SILENCE) throw new RangeError(`a bus has two writers in step ${this.steps}`);
      this.spread(port, value);
    }
    if (!this.isOnTrees) return;
    values.fill(SILENCE);
    for (const [port, value] of writes) this.fillGroup(port, value);
    for (let side = EAST, quiet = 0; quiet < 2; side = side === EAST ? SOUTH : EAST, this.sweeps++)
      quiet = this.sweep(side) ? 0 : quiet + 1;
  }

  read(row: number, column: number, side: number): number {
    return this.values[this.portAt(row, column, side)];
  }

  private portAt(row: number, column: number, side: number): number {
    return 4 * (row * this.columns + column) + side;
  }

  /** The port at the other end of a port's link, or -1 at the edge. */
  private across(port: number): number {
    const { columns } = this;
    const [pe, side] = [port >> 2, port & 3];
    if (side === EAST) return (pe + 1) % columns === 0 ? -1 : 4 * (pe + 1) + WEST;
    if (side === WEST) return pe % columns === 0 ? -1 : 4 * (pe - 1) + EAST;
    if (side === NORTH) return pe < columns ? -1 : 4 * (pe - columns) + SOUTH;
    return pe + columns >= this.rows * columns ? -1 : 4 * (pe + columns) + NORTH;
  }

  private spread(start: number, value: number): void {
    const { groups, values } = this;
    for (const reached = [start]; reached.length > 0;) {
      const port = reached.pop() as number;
      if (values[port] !== SILENCE) continue;
      this.fillGroup(port, value);
      for (let side = 0; side < 4; side++) {
        const next = groups[port] & (1 << side) ? this.across((port & ~3) + side) : -1;
        if (next >= 0 && values[next] === SILENCE) reached.push(next);
      }
    }
  }

  private fillGroup(port: number, value: number): void {
    for (let side = 0; side < 4; side++)
      if (this.groups[port] & (1 << side)) this.values[(port & ~3) + side] = value;
  }

  /** Broadcasts on every segment of the rows (EAST) or the columns (SOUTH). Returns whether any port learnt anything. */
  private sweep(side: number): boolean {
    const { values } = this;
    const count = values.length / 4;
    let hasChanged = false;
    for (let turn = 0; turn < 2 * count; turn++) {
      const port = turn < count ? 4 * turn + side : 4 * (2 * count - 1 - turn) + (side ^ 2);
      const next = values[port] === SILENCE ? -1 : this.across(port);
      if (next < 0 || values[next] !== SILENCE) continue;
      this.fillGroup(next, values[port]);
      hasChanged = true;
    }
    return hasChanged;
  }
}

// A directed PE is a block of 2×2 plain ones, numbered clockwise from the top left. Signals keep to the right, so by
// side s they come into plain PE s, and they leave from plain PE s + 1.
const ROW_OF = [0, 0, 1, 1];
const COLUMN_OF = [0, 1, 1, 0];

/** A mesh with a port in and a port out on each side, so that buses come in opposite pairs. */
export class DirectedMesh {
  readonly plain: RMesh;

  constructor(size: number, isOnTrees = false) {
    this.plain = new RMesh(2 * size, 2 * size, isOnTrees);
  }

  /** What comes in by either side goes out by the other. */
  join(row: number, column: number, side: number, other: number): void {
    this.lead(row, column, side, other);
    this.lead(row, column, other, side);
  }

  write(row: number, column: number, side: number, value: number): void {
    const corner = (side + 1) & 3;
    this.plain.write(2 * row + ROW_OF[corner], 2 * column + COLUMN_OF[corner], side, value);
  }

  read(row: number, column: number, side: number): number {
    return this.plain.read(2 * row + ROW_OF[side], 2 * column + COLUMN_OF[side], side);
  }

  /** Goes anticlockwise round the block until it comes to the way out. */
  private lead(row: number, column: number, from: number, to: number): void {
    for (let corner = from; ; corner = (corner + 3) & 3) {
      const isLast = corner === ((to + 1) & 3);
      this.plain.join(
        2 * row + ROW_OF[corner],
        2 * column + COLUMN_OF[corner],
        corner === from ? from : (corner + 1) & 3,
        isLast ? to : (corner + 2) & 3,
      );
      if (isLast) return;
    }
  }
}
