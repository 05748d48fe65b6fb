import { DESIGNS } from './policies/index.js';
import { slotSystemOf } from './runner.js';

export const WDM_MACHINES = DESIGNS.map(slotSystemOf);
