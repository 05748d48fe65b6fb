import { ALL_SCHEMES } from './experiment.js';
import { slotSystemOf } from './runner.js';

export const CROSSBAR_MACHINES = ALL_SCHEMES.map(slotSystemOf);
