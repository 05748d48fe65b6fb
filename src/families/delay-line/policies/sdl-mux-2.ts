import { defineDesign, OPTION } from '../design.js';
import { designDelayedLoss } from './sdl-mux-delayed-loss.js';

export const twoToOne = defineDesign(
  {
    id: 'sdl-mux-2',
    summary: 'A 2-to-1 multiplexer of 2×2 switches and fibres of 1, 2, 4, … slots.',
    guarantee: 'The departures and losses of an ideal queue of 2^k - 1, on k + 1 switches.',
    roles: ['supervised', 'sizing'],
  },
  { buffer: OPTION.slots },
  ({ buffer }, builder) => designDelayedLoss(builder, 2, buffer),
);
