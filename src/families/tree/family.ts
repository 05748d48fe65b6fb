import type { Duty, Family } from '../../contract/family.js';
import { TREE_CATALOGUE } from './catalogue.js';
import { RoundTableModel } from './model.js';
import { FAIR_FRAME_DEFAULTS } from './part.js';
import { FairFrameStage } from './stage.js';

const scheduling: Duty = {
  name: 'fair-frame',
  reportedTables: ({ roundTable, ports, queueCells }) =>
    roundTable ? [{ values: ports * ports, largest: queueCells }] : [],
  createStage: (geometry, { fairFrame = FAIR_FRAME_DEFAULTS }, limits) =>
    geometry.roundTable && new FairFrameStage(geometry, geometry.roundTable, fairFrame, limits),
  createDataPlane: (geometry, queues) =>
    geometry.roundTable && new RoundTableModel(geometry, geometry.roundTable, queues),
};

export const tree: Family = { name: 'tree', catalogue: TREE_CATALOGUE, duties: [scheduling] };
