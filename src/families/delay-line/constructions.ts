import { InputError, quote } from '../../kernels/errors.js';
import type { Construction } from './design.js';
import { burstMultiplexer } from './policies/sdl-burst-mux.js';
import { cantor } from './policies/sdl-cantor.js';
import { compressor } from './policies/sdl-compressor.js';
import { twoInputFifo } from './policies/sdl-fifo-2in.js';
import { fifo } from './policies/sdl-fifo.js';
import { flexible } from './policies/sdl-flexible.js';
import { twoToOne } from './policies/sdl-mux-2.js';
import { delayedLoss } from './policies/sdl-mux-delayed-loss.js';
import { feedback } from './policies/sdl-mux-feedback.js';
import { selfRouting } from './policies/sdl-mux-self-routing.js';
import { nonOvertaking } from './policies/sdl-non-overtaking.js';
import { priority } from './policies/sdl-priority.js';
import { sorter } from './policies/sdl-sorter.js';
import { switches } from './policies/sdl-switches.js';
import { tsiBenes } from './policies/tsi-benes.js';
import { tsiClos } from './policies/tsi-clos.js';
import { tsiDirect } from './policies/tsi-direct.js';

export const CONSTRUCTIONS: readonly Construction[] = [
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

export function constructionOf(id: string): Construction {
  const found = CONSTRUCTIONS.find((each) => each.id === id);
  if (found) return found;
  const ids = CONSTRUCTIONS.map((each) => each.id).join(', ');
  throw new InputError(`${quote(id)} is not a delay-line construction; expected one of ${ids}`);
}
