import type { Geometry } from '../../../contract/board.js';
import type { ReadShape } from '../../../contract/limits.js';
import { circuitBoardOf, type CircuitBoard } from '../../circuit/part.js';
import { ecqfHeadUnits } from '../bounds.js';
import type { CardBuffers } from '../part.js';

export type CardBoard = CircuitBoard & CardBuffers;

export function cardBoardOf(geometry: Geometry): CardBoard | undefined {
  const fabric = circuitBoardOf(geometry);
  return fabric && geometry.buffer && { ...fabric, ...geometry.buffer };
}

/**
 * A circuit's last fetch may start in its last slot, and the next circuit's first fetch is due one slot and
 * one set-up later. So the DRAM keeps up with every schedule exactly when set-up + 1 ≥ access. A circuit of
 * whole blocks starts its last fetch a block before its end, and needs no dark time at all.
 */
export function readShapeOf(
  { accessSlots, reconfigSlots, blockCells }: Pick<CardBoard, 'accessSlots' | 'reconfigSlots' | 'blockCells'>,
  wholeBlocks: boolean,
): ReadShape {
  if (wholeBlocks) return { leadInSlots: 0, unitCells: blockCells };
  return { leadInSlots: Math.max(0, accessSlots - 1 - reconfigSlots), unitCells: 1 };
}

/** Each queue keeps under a block between its circuits, and one block more lands as a circuit begins. */
export function headBound(
  { ports, blockCells }: Pick<CardBoard, 'ports' | 'blockCells'>,
  wholeBlocks: boolean,
): number {
  return blockCells + (wholeBlocks ? 0 : ecqfHeadUnits(ports, blockCells));
}
