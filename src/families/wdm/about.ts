import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Optical packet switches with many wavelengths on each fibre, the OpCut switch, and optical networks ' +
    "on a chip. Heddle simulates and sizes them, checks a board's decisions, and sets its pipeline depth " +
    'and routes.',
  page: 'wdm.md',
  letters: [],
};
