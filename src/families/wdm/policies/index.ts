import { augmentToFull } from './augment-to-full.js';
import { firstAvailable } from './first-available.js';
import { mpwfpp } from './mpwfpp.js';
import { opcutAdaptive } from './opcut-adaptive.js';
import { opcutBasic } from './opcut-basic.js';
import { opcutPipelined } from './opcut-pipelined.js';
import { segmentExpanding } from './segment-expanding.js';
import { wdmConcentrator } from './wdm-concentrator.js';
import { wdmIslip } from './wdm-islip.js';
import { wdmOpcutLoh } from './wdm-opcut-loh.js';
import { wopisRhnn } from './wopis-rhnn.js';

export const DESIGNS = [
  augmentToFull,
  firstAvailable,
  segmentExpanding,
  wdmConcentrator,
  mpwfpp,
  wdmIslip,
  opcutBasic,
  opcutPipelined,
  opcutAdaptive,
  wdmOpcutLoh,
  wopisRhnn,
];
