import type { Family } from '../family.js';
import { CROSSBAR_CATALOGUE } from './catalogue.js';

export const crossbar: Family = { name: 'crossbar', catalogue: CROSSBAR_CATALOGUE, duties: [] };
