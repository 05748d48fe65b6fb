import type { Family } from '../family.js';

export const crossbar: Family = { name: 'crossbar', catalogue: [], duties: [] };
