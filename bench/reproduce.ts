// npm run reproduce: the papers' figures beside Heddle's. Differences are stated, never tuned away.
import { reproduceCircuit } from './reproduce/circuit.js';

reproduceCircuit();
