import type { Family } from '../family.js';

export const multistage: Family = { name: 'multistage', catalogue: [], duties: [] };
