import { BUFFER_MACHINES } from './buffer/machines.js';
import { CROSSBAR_MACHINES } from './crossbar/machines.js';
import { DELAY_LINE_MACHINES } from './delay-line/machines.js';
import { LOAD_BALANCED_MACHINES } from './load-balanced/machines.js';
import type { SlotSystem } from '../machines/design.js';
import { WDM_MACHINES } from './wdm/machines.js';

/** What `control.supervised.design` can name. A family joins supervision by adding its list here. */
export const MACHINES: readonly SlotSystem[] = [
  // One line a family.
  ...BUFFER_MACHINES,
  ...LOAD_BALANCED_MACHINES,
  ...CROSSBAR_MACHINES,
  ...WDM_MACHINES,
  ...DELAY_LINE_MACHINES,
];
