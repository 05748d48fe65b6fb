import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Optical queues and time-slot interchanges, built from switches and fixed lengths of fibre. Heddle ' +
    'designs them, sets their switches, and checks every switch state.',
  page: 'delay-line.md',
  letters: [
    ['N', 'the number of inputs'],
    ['N', 'the slots in a frame', 'tsi-direct', 'tsi-benes', 'sdl-sorter'],
    ['k', 'the number of stages, which sets the longest delay'],
    ['k', 'the subframes in a frame', 'tsi-clos'],
    ['k', 'the length of the longest fibre, in slots', 'sdl-priority'],
    ['m', 'the slots in a subframe'],
    ['n', 'the number of sizes of loop'],
    ['B', 'one more than the longest delay of each shorter line'],
  ],
};
