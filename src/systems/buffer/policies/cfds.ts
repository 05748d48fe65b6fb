import { InputError } from '../../../kernels/errors.js';
import { cfdsSizes, ecqfHeadUnits, ecqfLookaheadSlots, type CfdsSizes } from '../bounds.js';
import { defineDesign, QUEUES, type Parameters } from '../design.js';
import { FAULT_KINDS } from '../instruments.js';
import { SCHEDULER_GAUGES } from '../parts/single-dram/bank-scheduler.js';
import { BankedDram } from '../parts/single-dram/banked-dram.js';
import { afterStocking, BUFFER_PATTERNS } from '../parts/single-dram/buffer-patterns.js';
import { BLOCK_CELLS, CELL_BYTES, DRAM_BLOCKS, size } from '../parts/single-dram/parameter-specs.js';
import { EarliestCriticalFirst, ECQF_GAUGES } from '../parts/single-dram/refill-policy.js';
import { bufferGauges, WholeBuffer } from '../parts/single-dram/whole-buffer.js';
import { GARCIA } from '../sources.js';

const GAUGES = [...bufferGauges('Cells'), ...ECQF_GAUGES, ...SCHEDULER_GAUGES];

function sizesOf({ queues, fullBlockCells, blockCells, banks }: Parameters): CfdsSizes {
  if (fullBlockCells % blockCells !== 0)
    throw new InputError(`blockCells ${blockCells} must divide fullBlockCells ${fullBlockCells}`);
  if (banks % (fullBlockCells / blockCells) !== 0)
    throw new InputError(
      `banks must be a multiple of the ${fullBlockCells / blockCells} in a group, not ${banks}`,
    );
  return cfdsSizes(queues, fullBlockCells, blockCells, banks);
}

const safeRegister = (parameters: Parameters): number => sizesOf(parameters).registerLength;
const safeLookahead = ({ queues, blockCells }: Parameters): number => ecqfLookaheadSlots(queues, blockCells);

/** A fetch waits for a step, crosses the register, is skipped, and is read. The policy has allowed b slots for that. */
function safeLatency(parameters: Parameters): number {
  const { fullBlockCells, blockCells, registerLength } = parameters;
  const slotsOf = (steps: number): number => Math.ceil((steps * blockCells) / 2);
  const registerSlots = slotsOf(registerLength - 1 + sizesOf(parameters).mostSkips);
  return Math.max(0, slotsOf(1) - 1 + registerSlots + Math.ceil(fullBlockCells / 2) - blockCells);
}

/** A cell that bypasses the DRAM reaches the head on the policy's time, and waits there for the whole latency. */
function safeHead({ queues, blockCells, latencySlots }: Parameters): number {
  return ecqfHeadUnits(queues, blockCells) + latencySlots;
}

/** A block stays in the tail while its write is in the register. */
function safeTail({ queues, blockCells, registerLength }: Parameters): number {
  return queues * (blockCells - 1) + blockCells * registerLength;
}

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
    { name: 'banks', meaning: 'M, the DRAM banks', least: 1, most: 2 ** 16 },
    CELL_BYTES,
    { ...size('registerLength', 'L, the requests that the scheduler chooses among', safeRegister), least: 1 },
    size('lookaheadSlots', 'how long the policy sees a request', safeLookahead),
    size('latencySlots', 'the further delay that hides the reordering', safeLatency),
    size('headCells', 'the head SRAM', safeHead),
    size('tailCells', 'the tail SRAM', safeTail),
    DRAM_BLOCKS,
  ],
  gauges: GAUGES,
  faults: FAULT_KINDS,
  sample: { queues: 4, fullBlockCells: 8, blockCells: 2, banks: 4 },
  patterns: {
    ...BUFFER_PATTERNS,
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
  // The exact worst cases belong to cfds-scheduler, whose input is the sequence of accesses itself.
  worstCases: () => [],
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
  create(parameters, instruments) {
    const { queues, fullBlockCells, blockCells, registerLength, lookaheadSlots } = parameters;
    const groupBanks = fullBlockCells / blockCells;
    const banks = {
      queues,
      streams: 2 * queues,
      groups: sizesOf(parameters).groups,
      groupBanks,
      registerLength,
    };
    const geometry = {
      queues,
      blockUnits: blockCells,
      queueUnits: blockCells - 1,
      lookaheadSlots,
      delaySlots: lookaheadSlots + parameters.latencySlots,
      headUnits: parameters.headCells,
      tailUnits: parameters.tailCells,
      safeTailUnits: safeTail(parameters),
      dramBlocks: parameters.dramBlocks,
      mostReadsInFlight: groupBanks + 2,
    };
    return new WholeBuffer(
      instruments,
      geometry,
      new EarliestCriticalFirst(instruments, geometry, GAUGES.indexOf('refillSlots')),
      (store) => new BankedDram(instruments, store, banks, GAUGES.indexOf('registerDepth')),
    );
  },
});
