import type { Duty } from '../../../contract/family.js';
import { CHIP_COUNT_NAMES } from './counts.js';
import { ChipModel } from './model.js';
import type { ChipSettings } from './part.js';
import { ChipStage } from './stage.js';
import { chipShapeOf, crossingsOf, MOST_RINGS } from './wiring.js';

export const CHIP_DEFAULTS: ChipSettings = { routing: 'adaptive', sigma: 1 };

export const CHIP_DUTY: Duty = {
  name: 'chip',
  reportedTables(geometry) {
    const shape = chipShapeOf(geometry);
    if (!shape) return [];
    const { routers, ports, wavelengths } = shape;
    return [
      { values: routers * ports, largest: 2 * routers * ports + 1 },
      { values: routers * crossingsOf(ports).length, largest: MOST_RINGS + 1 },
      ...[routers, CHIP_COUNT_NAMES.length + wavelengths].map((values) => ({ values, largest: 2 ** 32 - 1 })),
    ];
  },
  createStage(geometry, { chip = CHIP_DEFAULTS }, limits) {
    const shape = chipShapeOf(geometry);
    return shape && new ChipStage(shape, chip, limits);
  },
  createDataPlane(geometry, queues, _fault, bench) {
    const shape = chipShapeOf(geometry);
    return shape && new ChipModel(shape, geometry.lineCells, queues, bench);
  },
};
