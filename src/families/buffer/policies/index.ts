import type { BufferDesign } from '../design.js';
import { DESIGNS as MEMORIES } from './memories.js';
import { DESIGNS as PARALLEL_DRAMS } from './parallel-drams.js';
import { DESIGNS as SINGLE_DRAM } from './single-dram.js';

export const DESIGNS: readonly BufferDesign[] = [...SINGLE_DRAM, ...PARALLEL_DRAMS, ...MEMORIES];
