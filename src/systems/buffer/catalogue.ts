import type { CatalogueEntry } from '../family.js';
import { designEntry } from './design-entry.js';
import { DESIGNS } from './designs.js';
import { ENTRIES as MEMORIES } from './policies/memories.js';
import { ENTRIES as PARALLEL_DRAMS } from './policies/parallel-drams.js';
import { refill } from './policies/refill.js';
import { ENTRIES as SINGLE_DRAM } from './policies/single-dram.js';

export const BUFFER_CATALOGUE: readonly CatalogueEntry[] = [
  refill,
  ...DESIGNS.map(designEntry),
  ...SINGLE_DRAM,
  ...PARALLEL_DRAMS,
  ...MEMORIES,
];
