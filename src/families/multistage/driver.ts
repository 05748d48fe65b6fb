import type { Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { ConnectionStage } from './connection-stage.js';
import { ConnectionModel, FabricModel } from './model.js';
import type { FabricSection, RoutedFabric } from './part.js';
import { routingShapeOf } from './routing-shape.js';
import { optionsOf, toPart, vetFabric } from './shape.js';
import { FabricStage } from './stage.js';

const routing: Driver = {
  name: 'fabric',
  followsSchedulers: true,
  reportedTables: () => [],
  routingShape: ({ fabric, ports }) => fabric && routingShapeOf(fabric, ports),
  createStage: (geometry, settings, limits) =>
    geometry.fabric &&
    new (geometry.scheduling ? FabricStage : ConnectionStage)(
      geometry,
      geometry.fabric,
      settings.fabric,
      limits,
    ),
  createDataPlane: (geometry, queues) =>
    geometry.fabric &&
    new (geometry.scheduling ? FabricModel : ConnectionModel)(geometry, geometry.fabric, queues),
};

export const CODE: PartCode<FabricSection, RoutedFabric> = {
  drivers: [routing],
  fromSection: ({ steps, ...shape }, { ports }) => toPart({ ...shape, ports }, steps),
  toSection: (fabric, { ports }) => ({ ...optionsOf(fabric, ports), ports: undefined, steps: fabric.steps }),
  vet: vetFabric,
};
