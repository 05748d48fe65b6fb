import type { CatalogueEntry } from '../../contract/catalogue.js';
import { designEntry } from './entry.js';
import { DESIGNS } from './policies/index.js';
import { ENTRIES as MEMORIES } from './policies/memories.js';
import { refill } from './policies/refill.js';

export const CATALOGUE: readonly CatalogueEntry[] = [refill, ...DESIGNS.map(designEntry), ...MEMORIES];
