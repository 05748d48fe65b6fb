import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Crossbar packet switches, which join each input to one output in every slot. Heddle simulates and ' +
    'compares their arbiters, supervises one that runs on a board, and keeps tables of reserved rates.',
  page: 'crossbar.md',
  letters: [
    ['N', 'the number of ports'],
    ['L', 'the most cells that one output accepts in a slot'],
    ['K', 'the number of permutations'],
    ['f', 'the number of slots in the table'],
  ],
};
