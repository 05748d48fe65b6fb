import type { Family } from '../family.js';
import { MULTISTAGE_CATALOGUE } from './catalogue.js';

export const multistage: Family = { name: 'multistage', catalogue: MULTISTAGE_CATALOGUE, duties: [] };
