import type { Duty, Family } from '../../contract/family.js';
import { LOAD_BALANCED_CATALOGUE } from './catalogue.js';
import { ChassisModel } from './racks/model.js';
import { Parts } from './racks/chassis.js';
import { DEFAULT_CHASSIS_SETTINGS } from './racks/epoch-planner.js';
import { reportSizes } from './racks/messages.js';
import { ChassisStage } from './racks/stage.js';

const hotPlugging: Duty = {
  name: 'chassis',
  reportedTables({ chassis }) {
    if (!chassis) return [];
    const { counts, packed, largestPacked } = reportSizes(new Parts(chassis));
    return [
      { values: counts, largest: 2 ** 32 - 1 },
      { values: packed, largest: largestPacked },
    ];
  },
  createStage: ({ chassis, frameNanoseconds }, settings, limits) =>
    chassis &&
    new ChassisStage(chassis, frameNanoseconds, settings.chassis ?? DEFAULT_CHASSIS_SETTINGS, limits),
  createDataPlane(geometry, queues, _fault, bench) {
    const model = geometry.chassis && new ChassisModel(geometry.chassis, geometry, bench);
    if (model) queues.include(() => model.cells());
    return model;
  },
};

export const loadBalanced: Family = {
  name: 'load-balanced',
  catalogue: LOAD_BALANCED_CATALOGUE,
  duties: [hotPlugging],
};
