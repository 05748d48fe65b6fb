import type { Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { requireInteger } from '../../kernels/errors.js';
import { MAX_STEPS } from '../multistage/part.js';
import { RoundTableModel } from './model.js';
import type { RoundTablePart } from './part.js';
import { FairFrameStage } from './stage.js';

const scheduling: Driver = {
  name: 'fair-frame',
  reportedTables: ({ roundTable, ports, queueCells }) =>
    roundTable ? [{ values: ports * ports, largest: queueCells }] : [],
  createStage: (geometry, { fairFrame }, limits) =>
    geometry.roundTable && new FairFrameStage(geometry, geometry.roundTable, fairFrame, limits),
  createDataPlane: (geometry, queues) =>
    geometry.roundTable && new RoundTableModel(geometry, geometry.roundTable, queues),
};

export const CODE: PartCode<RoundTablePart, RoundTablePart> = {
  drivers: [scheduling],
  vet: ({ depth }) => requireInteger("the table's depth", depth, 1, MAX_STEPS),
};
