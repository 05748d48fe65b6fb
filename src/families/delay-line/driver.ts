import { anyWords, type Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { InterchangeModel } from './interchange-model.js';
import { interchangeOf } from './interchange.js';
import type { InterchangePart } from './part.js';
import { InterchangeStage } from './stage.js';

const interchanging: Driver = {
  name: 'interchange',
  reportedTables: ({ interchange }) => (interchange ? [anyWords(1 + interchange.slots)] : []),
  createStage: ({ interchange }, settings, limits) =>
    interchange && new InterchangeStage(interchange, settings.interchange ?? {}, limits),
  createDataPlane: ({ interchange, lineCells }, queues) =>
    interchange && new InterchangeModel(interchangeOf(interchange), lineCells, queues),
};

export const CODE: PartCode<InterchangePart, InterchangePart> = {
  drivers: [interchanging],
  vet: interchangeOf,
};
