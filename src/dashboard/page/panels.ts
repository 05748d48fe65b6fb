import { bufferPanel } from './buffers.js';
import { chassisPanel } from './chassis.js';
import { circuitPanel } from './circuit.js';
import { fabricPanel } from './fabric.js';
import { lightPanel } from './light.js';
import { fairFramePanel, reservationsPanel } from './matchings.js';
import type { Panel } from './panel.js';

/** In the order in which they stand on the page. */
export const PANELS: readonly Panel[] = [
  circuitPanel,
  reservationsPanel,
  fairFramePanel,
  fabricPanel,
  lightPanel,
  bufferPanel,
  chassisPanel,
];
