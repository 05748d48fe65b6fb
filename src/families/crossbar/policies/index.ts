import type { CrossbarDesign } from '../design.js';
import { cioq } from './cioq.js';
import { crosspointBuffered } from './crosspoint-buffered.js';
import { drrm } from './drrm.js';
import { fifoHol } from './fifo-hol.js';
import { islip } from './islip.js';
import { knockout } from './knockout.js';
import { maximumSize } from './maximum-size.js';
import { mwm } from './mwm.js';
import { outputBuffered } from './output-buffered.js';
import { parallelBuffers } from './parallel-buffers.js';
import { pim } from './pim.js';
import { rrm } from './rrm.js';
import { wavefront } from './wavefront.js';

export const DESIGNS: readonly CrossbarDesign[] = [
  outputBuffered,
  fifoHol,
  pim,
  rrm,
  islip,
  drrm,
  wavefront,
  mwm,
  maximumSize,
  crosspointBuffered,
  parallelBuffers,
  cioq,
  knockout,
];
