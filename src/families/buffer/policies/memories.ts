import type { CatalogueEntry } from '../../../contract/catalogue.js';
import { GARCIA, IYER, MUTTER } from '../../../contract/sources.js';
import type { BufferDesign } from '../design.js';
import { sizeBuffer, type BufferQuestion } from '../sizing/buffer.js';
import { cfdsNames } from './cfds-names.js';
import { linkedListQueues } from './linked-list-queues.js';
import { parallelDram } from './parallel-dram.js';
import { sphsdDimensioning } from './sphsd-dimensioning.js';
import { sphsdPrototype } from './sphsd-prototype.js';
import { sphsdSelfTest } from './sphsd-self-test.js';

const bufferSizing: CatalogueEntry = {
  id: 'buffer-sizing',
  summary:
    'The SRAM and latency of every buffer design, which fit a budget, and the most queues each can carry',
  guarantee: "each design's own bounds, with every rounding included",
  source: `${IYER}; ${GARCIA}; ${MUTTER}`,
  roles: ['sizing'],
  example: 'heddle size buffer --line-rate 100Gbps --queues 512 --part ddr3-1600k --sram 2MiB',
  solve: (problem) => sizeBuffer(problem as BufferQuestion),
};

export const DESIGNS: BufferDesign[] = [sphsdPrototype];

export const ENTRIES: CatalogueEntry[] = [
  bufferSizing,
  sphsdDimensioning,
  sphsdSelfTest,
  linkedListQueues,
  parallelDram,
  cfdsNames,
];
