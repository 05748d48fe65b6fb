import type { Duty, Family } from '../../contract/family.js';
import { DELAY_LINE_CATALOGUE } from './catalogue.js';
import { InterchangeModel } from './interchange-model.js';
import { interchangeOf } from './interchange.js';
import { InterchangeStage } from './stage.js';

const interchanging: Duty = {
  name: 'interchange',
  reportedTables: ({ interchange }) =>
    interchange ? [{ values: 1 + interchange.slots, largest: 2 ** 32 - 1 }] : [],
  createStage: ({ interchange }, settings, limits) =>
    interchange && new InterchangeStage(interchange, settings.interchange ?? {}, limits),
  createDataPlane: ({ interchange, lineCells }, queues) =>
    interchange && new InterchangeModel(interchangeOf(interchange), lineCells, queues),
};

export const delayLine: Family = {
  name: 'delay-line',
  catalogue: DELAY_LINE_CATALOGUE,
  duties: [interchanging],
};
