import { GARCIA } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { count } from '../../../machines/setup.js';
import { defineDesign, QUEUES } from '../design.js';
import { afterStocking, BUFFER_PATTERNS } from '../logic/single-dram/buffer-patterns.js';
import {
  CFDS_GAUGES,
  createCfds,
  safeHead,
  safeLatency,
  safeLookahead,
  safeRegister,
  safeTail,
  sizesOf,
} from '../logic/single-dram/cfds-layout.js';
import { bypass, cfdsWorstCases, streamRoundRobin } from '../logic/single-dram/cfds-patterns.js';
import { BLOCK_CELLS, CELL_BYTES, DRAM_BLOCKS, size } from '../logic/single-dram/parameter-specs.js';
import type { WholeBuffer } from '../logic/single-dram/whole-buffer.js';
import { FAULT_KINDS } from '../part.js';

export const cfds = defineDesign<WholeBuffer>({
  id: 'cfds',
  summary:
    'The rads buffer with smaller blocks, spread over DRAM banks by a scheduler that reorders accesses.',
  guarantee: 'Q exact FIFOs and no bank conflict, with a register of (2Q/G-1)(B/b-1)+1 requests.',
  source: GARCIA,
  parameters: [
    QUEUES,
    { ...BLOCK_CELLS, name: 'fullBlockCells', meaning: 'B, the block that a DRAM without banks would need' },
    BLOCK_CELLS,
    count('banks', 'M, the DRAM banks', 1, 2 ** 16),
    CELL_BYTES,
    { ...size('registerLength', 'L, the requests that the scheduler chooses among', safeRegister), least: 1 },
    size('lookaheadSlots', 'how long the policy sees a request', safeLookahead),
    size('latencySlots', 'the further delay that hides the reordering', safeLatency),
    size('headCells', 'the head SRAM', safeHead),
    size('tailCells', 'the tail SRAM', safeTail),
    DRAM_BLOCKS,
  ],
  gauges: CFDS_GAUGES,
  faults: FAULT_KINDS,
  sample: { queues: 4, fullBlockCells: 8, blockCells: 2, banks: 4 },
  patterns: {
    ...BUFFER_PATTERNS,
    'stream-round-robin': streamRoundRobin,
    bypass,
    /** Round-robin over the queues that share the first group's banks. */
    'one-group'(parameters, buffer) {
      const { groups } = sizesOf(parameters);
      return afterStocking(buffer, (slot) => (slot % Math.ceil(parameters.queues / groups)) * groups);
    },
  },
  validate(parameters) {
    const { fullBlockCells, blockCells, registerLength } = parameters;
    sizesOf(parameters);
    if (fullBlockCells === blockCells && registerLength > 1)
      throw new InputError('registerLength must be 1 when blockCells equals fullBlockCells');
  },
  bounds: (parameters) => [
    { parameter: 'registerLength', safe: safeRegister(parameters), gauge: 'registerDepth', isProven: true },
    { parameter: 'lookaheadSlots', safe: safeLookahead(parameters), isProven: true },
    { parameter: 'latencySlots', safe: safeLatency(parameters), isProven: true },
    { parameter: 'headCells', safe: safeHead(parameters), gauge: 'headCells', isProven: true },
    { parameter: 'tailCells', safe: safeTail(parameters), gauge: 'tailCells', isProven: true },
  ],
  worstCases: cfdsWorstCases,
  rules: ({
    queues,
    fullBlockCells,
    blockCells,
    banks,
    lookaheadSlots,
    latencySlots,
    headCells,
    tailCells,
  }) => ({
    queues,
    blockUnits: blockCells,
    banks,
    accessSlots: Math.floor(fullBlockCells / 2),
    separatePorts: false,
    tailUnits: tailCells,
    headUnits: headCells,
    leastLatencySlots: lookaheadSlots + latencySlots,
    mostLatencySlots: lookaheadSlots + latencySlots,
  }),
  sramBytes: ({ headCells, tailCells, cellBytes }) => (headCells + tailCells) * cellBytes,
  create: createCfds,
});
