import { ALL_SCHEMES } from './runs.js';
import { slotSystemOf } from './machine.js';

export const CROSSBAR_MACHINES = ALL_SCHEMES.map(slotSystemOf);
