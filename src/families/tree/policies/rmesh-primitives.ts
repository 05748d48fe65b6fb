import { EAST, NORTH, RMesh, SILENCE, SOUTH, WEST } from '../logic/rmesh.js';

export interface MeshResult {
  readonly values: number[];
  readonly mesh: RMesh;
}

/** In one step: a signal drops a row at each 1, and so leaves each column on the row of the sum so far. */
export function prefixSums(bits: readonly number[], isOnTrees = false): MeshResult {
  const mesh = new RMesh(bits.length + 1, bits.length, isOnTrees);
  const rows = Array.from({ length: mesh.rows }, (_, row) => row);
  bits.forEach((bit, column) => {
    for (const row of rows) {
      mesh.join(row, column, WEST, bit ? SOUTH : EAST);
      if (bit) mesh.join(row, column, NORTH, EAST);
    }
  });
  mesh.write(0, 0, WEST, 1);
  mesh.step();
  return {
    values: bits.map((_, column) => rows.findIndex((row) => mesh.read(row, column, EAST) !== SILENCE)),
    mesh,
  };
}

/** In one step: the next active PE to the right of each active one, or -1. */
export function nextActive(bits: readonly number[], isOnTrees = false): MeshResult {
  const mesh = new RMesh(1, bits.length, isOnTrees);
  bits.forEach((bit, column) => {
    if (bit) mesh.write(0, column, WEST, column);
    else mesh.join(0, column, WEST, EAST);
  });
  mesh.step();
  return { values: bits.map((bit, column) => (bit ? mesh.read(0, column, EAST) : -1)), mesh };
}
