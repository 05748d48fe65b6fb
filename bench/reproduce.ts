// npm run reproduce: the papers' figures beside Heddle's. Differences are stated, never tuned away.
import { reproduceParallelDrams } from './reproduce/buffer-parallel-drams.js';
import { reproduceSingleDram } from './reproduce/buffer-single-dram.js';
import { reproduceBufferSizing } from './reproduce/buffer-sizing.js';
import { reproduceCircuit } from './reproduce/circuit.js';

reproduceCircuit();
reproduceBufferSizing();
reproduceSingleDram();
reproduceParallelDrams();
