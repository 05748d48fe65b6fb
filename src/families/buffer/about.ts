import type { About } from '../../contract/about.js';

export const ABOUT: About = {
  summary:
    'Packet buffers for line cards. DRAM is too slow to serve any queue in any slot, so a card writes and ' +
    'reads it in blocks, through a small tail cache and head cache in SRAM. Heddle plans those reads from ' +
    'the schedule, or sizes and supervises a published design. Start with refill.',
  page: 'buffer.md',
  letters: [
    ['Q', 'the number of queues'],
    ['b', 'the size of the block that one DRAM access moves'],
    ['B', 'the block that a DRAM without banks would need, in cells'],
    ['x', 'the lookahead: how many slots ahead the reads are known'],
    ['R', 'the line rate'],
    ['T', "the DRAM's random access time"],
    ['G', 'the number of groups of banks'],
    ['P', 'the number of physical queues that the queues share'],
    ['n', 'the streams of accesses to one group of banks'],
    ['r', 'the banks in a group'],
    ['k', 'the number of DRAMs or banks that work in parallel'],
    ['kmin', 'the slots that one DRAM access takes'],
    ['N', 'the blocks that arrive during one DRAM access'],
  ],
};
