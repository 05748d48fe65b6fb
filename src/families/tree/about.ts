import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Scheduling a crossbar one frame at a time, and fabrics shaped as trees. Heddle runs the scheduler, ' +
    'and routes connections through a circuit-switched tree or a fat tree.',
  page: 'tree.md',
  letters: [
    ['N', 'the number of ports'],
    ['w', 'the width: the most pairs that need one link in one direction'],
    ['O', 'grows no faster than'],
    ['Ω', 'grows at least as fast as'],
  ],
};
