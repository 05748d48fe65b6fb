import { InputError } from '../kernels/errors.js';
import type { FabricAnswer } from '../systems/multistage/problems.js';
import type { BusAnswer, TreeAnswer } from '../systems/tree/library.js';
import { drawFabric } from './fabric.js';
import { drawBuses, drawTree } from './tree.js';

/** The picture of what `solve` gave, if it is a routed fabric. */
export function drawAnswer(id: string, answer: unknown): string {
  const { fabric, rounds, leaves, pes } = answer as Partial<FabricAnswer> &
    Partial<Pick<TreeAnswer, 'leaves'> & BusAnswer>;
  if (fabric && rounds) return drawFabric(fabric, rounds);
  if (leaves !== undefined) return drawTree(answer as TreeAnswer);
  if (pes) return drawBuses(answer as BusAnswer);
  throw new InputError(`this answer of ${id} has no picture; only a routed fabric has one`);
}
