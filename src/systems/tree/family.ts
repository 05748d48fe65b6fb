import type { Family } from '../family.js';
import { TREE_CATALOGUE } from './catalogue.js';

export const tree: Family = { name: 'tree', catalogue: TREE_CATALOGUE, duties: [] };
