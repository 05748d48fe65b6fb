import { registerArbiter } from '../crossbar/machines.js';
import { meshArbiter } from './mesh-arbiter.js';

export const MACHINES = [registerArbiter(meshArbiter)];
