import type { Family } from '../family.js';
import { DELAY_LINE_CATALOGUE } from './catalogue.js';

export const delayLine: Family = { name: 'delay-line', catalogue: DELAY_LINE_CATALOGUE, duties: [] };
