import type { DelayLineDesign } from '../design.js';
import { burstMultiplexer } from './sdl-burst-mux.js';
import { cantor } from './sdl-cantor.js';
import { compressor } from './sdl-compressor.js';
import { twoInputFifo } from './sdl-fifo-2in.js';
import { fifo } from './sdl-fifo.js';
import { flexible } from './sdl-flexible.js';
import { twoToOne } from './sdl-mux-2.js';
import { delayedLoss } from './sdl-mux-delayed-loss.js';
import { feedback } from './sdl-mux-feedback.js';
import { selfRouting } from './sdl-mux-self-routing.js';
import { nonOvertaking } from './sdl-non-overtaking.js';
import { priority } from './sdl-priority.js';
import { sorter } from './sdl-sorter.js';
import { switches } from './sdl-switches.js';
import { tsiBenes } from './tsi-benes.js';
import { tsiClos } from './tsi-clos.js';
import { tsiDirect } from './tsi-direct.js';

export const DESIGNS: readonly DelayLineDesign[] = [
  tsiDirect,
  tsiClos,
  tsiBenes,
  sorter,
  twoToOne,
  delayedLoss,
  selfRouting,
  feedback,
  burstMultiplexer,
  fifo,
  twoInputFifo,
  priority,
  compressor,
  nonOvertaking,
  flexible,
  cantor,
  switches,
];
