import { InputError } from '../errors.js';
import type { FabricAnswer } from '../../families/multistage/problems.js';
import type { BusAnswer, TreeAnswer } from '../../families/tree/library.js';
import { drawFabric } from '../../families/multistage/drawing.js';
import { drawBuses, drawTree } from '../../families/tree/drawing.js';

/** The picture of what `solve` gave, if it is a routed fabric. */
export function drawAnswer(id: string, answer: unknown): string {
  const { fabric, rounds, leaves, pes } = answer as Partial<FabricAnswer> &
    Partial<Pick<TreeAnswer, 'leaves'> & BusAnswer>;
  if (fabric && rounds) return drawFabric(fabric, rounds);
  if (leaves !== undefined) return drawTree(answer as TreeAnswer);
  if (pes) return drawBuses(answer as BusAnswer);
  throw new InputError(`this answer of ${id} has no picture; only a routed fabric has one`);
}
