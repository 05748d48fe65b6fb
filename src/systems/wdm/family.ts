import type { Family } from '../family.js';
import { SWITCH_DUTIES } from './board/duties.js';
import { WDM_CATALOGUE } from './catalogue.js';
import { CHIP_DUTY } from './chip/duty.js';

export const wdm: Family = { name: 'wdm', catalogue: WDM_CATALOGUE, duties: [...SWITCH_DUTIES, CHIP_DUTY] };
