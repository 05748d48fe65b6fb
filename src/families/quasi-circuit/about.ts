import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Quasi-circuit switches, in which each flow books some cells in every frame and is delayed by a whole ' +
    'number of frames. Heddle admits the flows, and sets the policers and capacities.',
  page: 'quasi-circuit.md',
  letters: [
    ['N', 'the number of ports'],
    ['p', 'the ports of a switch in the first or last stage'],
    ['q', 'the number of switches in the first stage'],
  ],
};
