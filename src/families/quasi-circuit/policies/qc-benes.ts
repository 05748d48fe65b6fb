import { InputError } from '../../../kernels/errors.js';
import type { Element, Links, OutputOf } from '../element.js';
import type { Splitting } from '../part.js';
import { Clos, closCapacity, type Splitter } from './qc-clos.js';
import { SharedMemory } from './qc-switch.js';

/** How many classes of link a Benes switch has, from its outer ones to its innermost. */
export function benesLevels(ports: number): number {
  const levels = Math.log2(ports);
  if (Number.isInteger(levels) && levels >= 1) return levels;
  throw new InputError(
    `a Benes switch needs a power of two of ports, such as ${2 ** Math.max(1, Math.ceil(levels))}, not ${ports}`,
  );
}

export function benesCapacities(ports: number, outerCells: number, splitting: Splitting): number[] {
  const capacities = [outerCells];
  for (let level = 1; level < benesLevels(ports); level++)
    capacities.push(
      closCapacity({ edgePorts: 2, edgeSwitches: ports / 2 ** level }, capacities[level - 1], splitting),
    );
  return capacities;
}

/** A Clos switch of 2×2 elements, whose two middle switches are Benes switches in turn. It has 2^levels ports. */
export function createBenes(levels: readonly Links[], splitter: Splitter, outputOf: OutputOf): Element {
  const [outer, ...inside] = levels;
  if (inside.length === 0) return new SharedMemory([outer, outer], outputOf);
  const shape = { edgePorts: 2, edgeSwitches: 2 ** inside.length };
  return new Clos(shape, splitter, { outer, inner: inside[0] }, outputOf, (middleOutputOf) =>
    createBenes(inside, splitter, middleOutputOf),
  );
}
