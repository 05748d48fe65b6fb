import type { Duty, Family } from '../../contract/family.js';
import { CROSSBAR_CATALOGUE } from './catalogue.js';
import { SlotTableModel } from './model.js';
import type { ReservationSettings } from './part.js';
import { ReservationStage } from './stage.js';

const NONE_RESERVED: ReservationSettings = { method: 'bvn-framed', flows: [] };

const reserving: Duty = {
  name: 'reservations',
  reportedTables: ({ slotTable }) => (slotTable ? [{ values: 1, largest: 2 ** 32 - 1 }] : []),
  createStage: (geometry, { reservations = NONE_RESERVED }, limits) =>
    geometry.slotTable && new ReservationStage(geometry, geometry.slotTable, reservations, limits),
  createDataPlane: (geometry, queues) =>
    geometry.slotTable && new SlotTableModel(geometry, geometry.slotTable, queues),
};

export const crossbar: Family = { name: 'crossbar', catalogue: CROSSBAR_CATALOGUE, duties: [reserving] };
