import { DESIGNS } from './policies/index.js';
import { slotSystemOf } from './machine.js';

export const WDM_MACHINES = DESIGNS.map(slotSystemOf);
