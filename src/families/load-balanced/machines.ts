import { SCHEMES } from './policies/index.js';
import { slotSystemOf } from './machine.js';

export const LOAD_BALANCED_MACHINES = SCHEMES.map(slotSystemOf);
