import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Load-balanced routers, which have no scheduler. Each cell crosses a fixed mesh to a centre, which is ' +
    'any line card, and crosses it again to its output. Heddle rebuilds the mesh when cards come and go, ' +
    'and supervises what the cards do.',
  page: 'load-balanced.md',
  letters: [
    ['N', 'the number of line cards'],
    ['G', 'the number of groups, that is, racks'],
    ['L', 'the most cards in a group'],
    ['L', 'the most flows at one input', 'lb-fcfs-jitter', 'lb-edf', 'lb-guaranteed-rate'],
    ['M', 'the most flows at one output'],
    ['Li', 'the cards in group i'],
    ['Lj', 'the cards in group j'],
    ['α', 'the number of MEMS switches that these cards need'],
    ['R', 'the line rate'],
    ['F', 'the slots in a frame'],
    ['F', 'how many times slower than the line rate a bank is', 'lb-slow-memory'],
    ['F', 'the cells that a central bin holds', 'lb-finite-central'],
    ['i', 'the number of an input'],
    ['k', 'the number of an output'],
    ['t', 'the number of the slot'],
    ['x', 'the number of a line of the banyan'],
    ['O', 'grows no faster than'],
  ],
};
