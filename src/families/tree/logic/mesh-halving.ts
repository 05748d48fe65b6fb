import type { HalvingEngine } from './halving.js';
import { DirectedMesh, EAST, NORTH, SILENCE, SOUTH, WEST } from './rmesh.js';

const SIDES = [NORTH, EAST, SOUTH, WEST];

/** What one PE can do in a step. It knows its own place, and nothing of the others but what it reads. */
interface Pe {
  readonly index: number;
  readonly row: number;
  readonly column: number;
  join(side: number, other: number): void;
  write(side: number, value: number): void;
  read(side: number): number;
}

/** The matcher as FPGA logic would run it: every exchange between PEs is a step of a directed R-Mesh. */
export class MeshHalving implements HalvingEngine {
  private readonly mesh: DirectedMesh;
  private readonly pes: Pe[];

  constructor(
    private readonly size: number,
    isOnTrees = false,
  ) {
    const mesh = (this.mesh = new DirectedMesh(size, isOnTrees));
    this.pes = Array.from({ length: size * size }, (_, index): Pe => {
      const [row, column] = [Math.floor(index / size), index % size];
      return {
        index,
        row,
        column,
        join: (side, other) => {
          mesh.join(row, column, side, other);
        },
        write: (side, value) => {
          mesh.write(row, column, side, value);
        },
        read: (side) => mesh.read(row, column, side),
      };
    });
  }

  get cost(): { steps: number; sweeps: number } {
    const { steps, sweeps } = this.mesh.plain;
    return { steps, sweeps };
  }

  halve(active: Uint8Array): number[] {
    const [oddInRow, oddInColumn] = this.rank(active);
    const sidesOf = ({ index }: Pe): [number, number] => [
      oddInRow[index] ? EAST : WEST,
      oddInColumn[index] ? SOUTH : NORTH,
    ];
    const isCandidate = active.map((flag, index) => flag & oddInRow[index] & oddInColumn[index]);
    const broadcast = (eastward: (pe: Pe) => number, southward: (pe: Pe) => number): void => {
      this.step((pe) => {
        if (!active[pe.index]) passThrough(pe);
        else if (!isCandidate[pe.index]) pe.join(...sidesOf(pe));
        else {
          pe.write(EAST, eastward(pe));
          pe.write(SOUTH, southward(pe));
        }
      });
    };
    const keyOf = ({ row, column }: Pe): number => column * this.size + row;
    for (let isContested = true; isContested;) {
      broadcast(keyOf, keyOf);
      const hasLost = this.pes.map(
        (pe) =>
          isCandidate[pe.index] === 1 &&
          [pe.read(EAST), pe.read(SOUTH)].some((key) => key !== SILENCE && key < keyOf(pe)),
      );
      for (const { index } of this.pes) if (hasLost[index]) isCandidate[index] = 0;
      isContested = this.any((pe) => hasLost[pe.index]);
    }
    // Hops alternate, so a PE is an odd number away if the signal reaches it by the kind of hop that it began with.
    broadcast(
      () => 0,
      () => 1,
    );
    for (const pe of this.pes) {
      const [inRow, inColumn] = sidesOf(pe);
      if (pe.read(inRow) === 0 || pe.read(inColumn) === 1) active[pe.index] = 0;
    }
    return this.pes.flatMap(({ index }) => (isCandidate[index] ? index : []));
  }

  isCrowded(active: Uint8Array): boolean {
    const hears = this.announce(active);
    return this.any(({ index }) => active[index] === 1 && hears[index]);
  }

  strike(requests: Uint8Array, matched: Uint8Array): boolean {
    this.announce(matched).forEach((hears, index) => {
      if (hears || matched[index]) requests[index] = 0;
    });
    return this.any(({ index }) => requests[index] === 1);
  }

  private step(program: (pe: Pe) => void): void {
    this.mesh.plain.separateAll();
    this.pes.forEach(program);
    this.mesh.plain.step();
  }

  /** Whether each PE has an odd number of flags up to itself, in its row and in its column. Segments double in each step. */
  private rank(active: Uint8Array): [Uint8Array, Uint8Array] {
    const [inRow, inColumn] = [active.slice(), active.slice()];
    for (let half = 1; half < this.size; half *= 2) {
      this.step((pe) => {
        if (pe.column % (2 * half) === half - 1) pe.write(EAST, inRow[pe.index]);
        else if (pe.column & half) pe.join(WEST, EAST);
        if (pe.row % (2 * half) === half - 1) pe.write(SOUTH, inColumn[pe.index]);
        else if (pe.row & half) pe.join(NORTH, SOUTH);
      });
      for (const pe of this.pes) {
        if (pe.column & half) inRow[pe.index] ^= pe.read(WEST);
        if (pe.row & half) inColumn[pe.index] ^= pe.read(NORTH);
      }
    }
    return [inRow, inColumn];
  }

  /** Whether each PE has another with a flag in its row or column. */
  private announce(flags: Uint8Array): boolean[] {
    this.step((pe) => {
      if (!flags[pe.index]) passThrough(pe);
      else for (const side of SIDES) pe.write(side, 1);
    });
    return this.pes.map((pe) => SIDES.some((side) => pe.read(side) !== SILENCE));
  }

  /** An OR over the mesh, with one writer a bus: along the rows to column 0, and up that to the corner. */
  private any(holds: (pe: Pe) => boolean): boolean {
    let flags = this.pes.map(holds);
    for (const [towards, from] of [
      [WEST, EAST],
      [NORTH, SOUTH],
    ]) {
      this.step((pe) => {
        if (flags[pe.index]) pe.write(towards, 1);
        else pe.join(towards, from);
      });
      flags = this.pes.map((pe) => flags[pe.index] || pe.read(from) !== SILENCE);
    }
    return flags[0];
  }
}

function passThrough(pe: Pe): void {
  pe.join(WEST, EAST);
  pe.join(NORTH, SOUTH);
}
