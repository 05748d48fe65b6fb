import { anyWords, type Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { requireInteger } from '../../kernels/errors.js';
import { SlotTableModel } from './model.js';
import type { SlotTablePart } from './part.js';
import { requireTableSize } from './reservations.js';
import { ReservationStage } from './stage.js';

const reserving: Driver = {
  name: 'reservations',
  reportedTables: ({ slotTable }) => (slotTable ? [anyWords(1)] : []),
  createStage: (geometry, { reservations }, limits) =>
    geometry.slotTable && new ReservationStage(geometry, geometry.slotTable, reservations, limits),
  createDataPlane: (geometry, queues) =>
    geometry.slotTable && new SlotTableModel(geometry, geometry.slotTable, queues),
};

export const CODE: PartCode<SlotTablePart, SlotTablePart> = {
  drivers: [reserving],
  vet({ slots }, { ports, frameSlots }) {
    requireTableSize(ports, requireInteger("the table's slots", slots, 1, frameSlots));
  },
  scheduling: ({ slots }) => ({ cycleSlots: slots, needsAnyMatching: 'reservations' }),
};
