import type { Family } from '../family.js';

export const quasiCircuit: Family = { name: 'quasi-circuit', catalogue: [], duties: [] };
