import { anyWords, type Driver } from '../../../contract/driver.js';
import type { PartCode } from '../../../contract/family.js';
import { CHIP_COUNT_NAMES } from './counts.js';
import { ChipModel } from './model.js';
import type { ChipPart } from './part.js';
import { ChipStage } from './stage.js';
import { chipShapeOf, crossingsOf, MOST_RINGS, vetChip } from './wiring.js';

const routing: Driver = {
  name: 'chip',
  reportedTables(geometry) {
    const shape = chipShapeOf(geometry);
    if (!shape) return [];
    const { routers, ports, wavelengths } = shape;
    return [
      { values: routers * ports, largest: 2 * routers * ports + 1 },
      { values: routers * crossingsOf(ports).length, largest: MOST_RINGS + 1 },
      ...[routers, CHIP_COUNT_NAMES.length + wavelengths].map(anyWords),
    ];
  },
  createStage(geometry, { chip }, limits) {
    const shape = chipShapeOf(geometry);
    return shape && new ChipStage(shape, chip, limits);
  },
  createDataPlane(geometry, queues, emulation) {
    const shape = chipShapeOf(geometry);
    return shape && new ChipModel(shape, geometry.lineCells, queues, emulation);
  },
};

export const CODE: PartCode<ChipPart, ChipPart> = { drivers: [routing], vet: vetChip };
