// What `solve` gives for each of this family's ids.
import type { solveChain, solveConstruction } from './problems.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem> extends Record<
    | 'tsi-direct'
    | 'tsi-clos'
    | 'tsi-benes'
    | 'sdl-sorter'
    | 'sdl-mux-2'
    | 'sdl-mux-delayed-loss'
    | 'sdl-mux-self-routing'
    | 'sdl-mux-feedback'
    | 'sdl-burst-mux'
    | 'sdl-fifo'
    | 'sdl-fifo-2in'
    | 'sdl-priority'
    | 'sdl-compressor'
    | 'sdl-non-overtaking'
    | 'sdl-flexible'
    | 'sdl-cantor'
    | 'sdl-switches',
    ReturnType<typeof solveConstruction>
  > {
    'sdl-core': ReturnType<typeof solveChain>;
  }
}
