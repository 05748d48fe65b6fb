import { isScheduled } from '../../contract/board.js';
import type { Duty, Family } from '../../contract/family.js';
import { MULTISTAGE_CATALOGUE } from './catalogue.js';
import { ConnectionStage } from './connection-stage.js';
import { ConnectionModel, FabricModel } from './model.js';
import { routingShapeOf } from './routing-shape.js';
import { FabricStage } from './stage.js';

const routing: Duty = {
  name: 'fabric',
  followsSchedulers: true,
  reportedTables: () => [],
  routingShape: ({ fabric, ports }) => fabric && routingShapeOf(fabric, ports),
  createStage: (geometry, settings, limits) =>
    geometry.fabric &&
    new (isScheduled(geometry) ? FabricStage : ConnectionStage)(
      geometry,
      geometry.fabric,
      settings.fabric,
      limits,
    ),
  createDataPlane: (geometry, queues) =>
    geometry.fabric &&
    new (isScheduled(geometry) ? FabricModel : ConnectionModel)(geometry, geometry.fabric, queues),
};

export const multistage: Family = { name: 'multistage', catalogue: MULTISTAGE_CATALOGUE, duties: [routing] };
