import type { Family } from '../family.js';

export const tree: Family = { name: 'tree', catalogue: [], duties: [] };
