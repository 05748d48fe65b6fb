import { InputError, requireInteger } from '../kernels/errors.js';
import type { Geometry } from '../contract/board.js';
import { requireTableSize } from './crossbar/reservations.js';
import { MAX_STEPS, vetFabric } from './multistage/shape.js';

/** Throws an InputError unless a board's scheduler and its routed fabric are each in range, and go together. */
export function vetCrossbars(geometry: Geometry): void {
  const { ports, frameSlots, circuit, slotTable, roundTable, fabric } = geometry;
  if ([circuit, slotTable, roundTable].filter(Boolean).length > 1)
    throw new InputError('a board has one of circuit, slotTable and roundTable at most');
  if (slotTable) requireTableSize(ports, requireInteger("the table's slots", slotTable.slots, 1, frameSlots));
  if (roundTable) requireInteger("the table's depth", roundTable.depth, 1, MAX_STEPS);
  if (fabric) vetFabric(fabric, geometry);
}
