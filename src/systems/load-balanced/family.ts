import type { Family } from '../family.js';
import { LOAD_BALANCED_CATALOGUE } from './catalogue.js';

export const loadBalanced: Family = { name: 'load-balanced', catalogue: LOAD_BALANCED_CATALOGUE, duties: [] };
