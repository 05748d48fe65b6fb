import type { Family } from '../family.js';
import { WDM_CATALOGUE } from './catalogue.js';

export const wdm: Family = { name: 'wdm', catalogue: WDM_CATALOGUE, duties: [] };
