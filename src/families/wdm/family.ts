import type { Family } from '../../contract/family.js';
import { SWITCH_DUTIES } from './board/drivers.js';
import { WDM_CATALOGUE } from './catalogue.js';
import { CHIP_DUTY } from './chip/driver.js';

export const wdm: Family = { name: 'wdm', catalogue: WDM_CATALOGUE, duties: [...SWITCH_DUTIES, CHIP_DUTY] };
