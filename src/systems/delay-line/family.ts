import type { Family } from '../family.js';

export const delayLine: Family = { name: 'delay-line', catalogue: [], duties: [] };
