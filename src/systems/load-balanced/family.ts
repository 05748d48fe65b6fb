import type { Family } from '../family.js';

export const loadBalanced: Family = { name: 'load-balanced', catalogue: [], duties: [] };
