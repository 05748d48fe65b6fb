import { registerArbiter } from '../crossbar/machines.js';
import { threePhase } from './policies/three-phase.js';

export const MACHINES = [registerArbiter(threePhase)];
