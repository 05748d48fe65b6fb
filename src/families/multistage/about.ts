import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Fabrics of several stages of small switches, such as Clos and Benes networks. They have fewer ' +
    "crosspoints than a crossbar. Heddle routes any scheduler's connections through them.",
  page: 'multistage.md',
  letters: [
    ['N', 'the number of ports'],
    ['m', 'the inputs of a first-stage switch'],
    ['n', 'the outputs of a last-stage switch'],
    ['M', 'the number of keys that come in'],
    ['n', 'the number of keys that are kept', 'concentrator'],
    ['L', 'the number of keys that are kept'],
    ['O', 'grows no faster than'],
  ],
};
