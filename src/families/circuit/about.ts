import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Circuit switches, such as optical ones. Each input is connected to one output, and nothing crosses ' +
    'while the connections change. Heddle plans which connections to make in each frame, and for how ' +
    'long. Start with auto.',
  page: 'circuit.md',
  letters: [
    ['N', 'the number of ports'],
    ['δ', 'the reconfiguration delay, in slots; a slot is the time to send one cell'],
    ['T', 'the length of a batch in slots, which no row or column of the demand may exceed'],
    ['K', 'the number of configurations in a schedule'],
    ['W', 'the slots of data in those configurations'],
    ['W', 'the length of the frame, in slots', 'eclipse'],
    ['H', 'the slots allowed for planning'],
    ['S', "the speedup: the switch's rate over the line rate"],
    ['s', 'the number of planes, that is, parallel switches'],
    ['m', 'the entries of the demand that are not 0'],
    ['e', "Euler's number, about 2.718"],
  ],
};
