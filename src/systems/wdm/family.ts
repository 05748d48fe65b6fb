import type { Family } from '../family.js';

export const wdm: Family = { name: 'wdm', catalogue: [], duties: [] };
