import type { CatalogueEntry } from '../../contract/family.js';
import { designEntry } from './design-entry.js';
import { DESIGNS } from './designs.js';
import { ENTRIES as MEMORIES } from './policies/memories.js';
import { refill } from './policies/refill.js';

export const BUFFER_CATALOGUE: readonly CatalogueEntry[] = [refill, ...DESIGNS.map(designEntry), ...MEMORIES];
