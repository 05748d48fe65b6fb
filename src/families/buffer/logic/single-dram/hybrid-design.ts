// What hsd, ping-pong and rads share: one wide DRAM, or two halves, between a shared tail and a head.
import type { Description } from '../../../../contract/catalogue.js';
import { InputError } from '../../../../kernels/errors.js';
import { choice, type Parameters } from '../../../../machines/setup.js';
import { ecqfLookaheadSlots, mdqfpQueueUnits, tailCacheUnits } from '../../bounds.js';
import { QUEUES, type BufferDesign, type WorstCase } from '../../design.js';
import { FAULT_KINDS } from '../../part.js';
import { BUFFER_PATTERNS, fillAllSlots, oneHalf, stockingSlots } from './buffer-patterns.js';
import { PingPongDram, WideDram } from './dram-controllers.js';
import { BLOCK_BYTES, BLOCK_CELLS, CELL_BYTES, DRAM_BLOCKS, size } from './parameter-specs.js';
import { EarliestCriticalFirst, ECQF_GAUGES, MDQF_GAUGES, MostDeficitFirst } from './refill-policy.js';
import { shrinkingSetPeak } from './sequences.js';
import { bufferGauges, WholeBuffer, type BufferGeometry } from './whole-buffer.js';

type Unit = 'Bytes' | 'Cells';

const HEADS = ['ecqf', 'mdqf', 'mdqfp'] as const;
const DRAMS = ['single', 'ping-pong'] as const;

/** Parameters under names without their unit, and the bounds that follow. Each uses only parameters before its own. */
class Layout implements BufferGeometry {
  readonly queues: number;
  readonly blockUnits: number;
  readonly head: (typeof HEADS)[number];
  readonly isPingPong: boolean;
  readonly lookaheadSlots: number;
  readonly queueUnits: number;
  readonly headUnits: number;
  readonly tailUnits: number;
  readonly dramBlocks: number;
  readonly delaySlots: number;
  readonly safeTailUnits: number;
  readonly mostReadsInFlight = 1;

  constructor(parameters: Parameters, unit: Unit, isAlwaysPingPong: boolean) {
    this.queues = parameters.queues;
    this.blockUnits = parameters[`block${unit}`];
    this.head = HEADS[parameters.head];
    this.isPingPong = isAlwaysPingPong || DRAMS[parameters.dram] === 'ping-pong';
    this.lookaheadSlots = parameters.lookaheadSlots;
    this.queueUnits = parameters[`queue${unit}`];
    this.headUnits = parameters[`head${unit}`];
    this.tailUnits = parameters[`tail${unit}`];
    this.dramBlocks = parameters.dramBlocks;
    // Ping-pong starts accesses only on its ticks. MDQF decides on them; ECQF and the tail have to wait.
    const tickWaitSlots = this.isPingPong ? this.blockUnits - 1 : 0;
    this.delaySlots = this.lookaheadSlots + (this.head === 'ecqf' ? tickWaitSlots : 0);
    this.safeTailUnits = tailCacheUnits(this.queues, this.blockUnits) + tickWaitSlots;
  }

  get defaultLookaheadSlots(): number {
    const { queues, blockUnits } = this;
    return { ecqf: ecqfLookaheadSlots(queues, blockUnits), mdqf: 0, mdqfp: 4 * blockUnits }[this.head];
  }

  get safeQueueUnits(): number {
    const { head, queues, blockUnits, lookaheadSlots } = this;
    return head === 'ecqf' ? blockUnits - 1 : Math.ceil(mdqfpQueueUnits(queues, blockUnits, lookaheadSlots));
  }

  /** ECQF makes room for what its lookahead fetches early; the static heads need a pool for it. */
  get safeHeadUnits(): number {
    return this.queues * this.queueUnits + this.delaySlots - (this.head === 'ecqf' ? this.lookaheadSlots : 0);
  }
}

function worstCasesOf(layout: Layout, unit: Unit): WorstCase[] {
  const { queues, blockUnits, head, isPingPong } = layout;
  const filling = (parameter: string, peak: number): WorstCase => {
    const slots = fillAllSlots(layout) + blockUnits;
    return { pattern: 'fill-all', slots, parameter, gauge: parameter, peak };
  };
  const cases = [filling(`tail${unit}`, layout.safeTailUnits)];
  const { peak, slots: requestSlots } = shrinkingSetPeak(queues, blockUnits);
  const slots = stockingSlots(layout) + 2 * requestSlots;
  if (head === 'mdqf')
    cases.push({ pattern: 'shrinking-set', slots, parameter: `queue${unit}`, gauge: `drawn${unit}`, peak });
  if (head === 'ecqf' && !isPingPong) {
    const peak = ecqfLookaheadSlots(queues, blockUnits);
    cases.push({ pattern: 'round-robin', slots, parameter: 'lookaheadSlots', gauge: 'refillSlots', peak });
    if (blockUnits > 1) cases.push(filling(`head${unit}`, layout.safeHeadUnits));
  }
  return cases;
}

function validate(layout: Layout, unit: Unit): void {
  const { head, lookaheadSlots, queueUnits, blockUnits } = layout;
  if (head === 'mdqf' && lookaheadSlots > 0)
    throw new InputError('lookaheadSlots must be 0 with head mdqf; head mdqfp has a lookahead');
  if (head === 'ecqf' && queueUnits !== blockUnits - 1)
    throw new InputError(`queue${unit} must be ${blockUnits - 1} with head ecqf; set head${unit} to size it`);
  if (layout.isPingPong && layout.dramBlocks % 2 === 1)
    throw new InputError(`dramBlocks must be even to make two halves, not ${layout.dramBlocks}`);
}

export function hybridDesign(
  unit: Unit,
  isAlwaysPingPong: boolean,
): Omit<BufferDesign<WholeBuffer>, keyof Description | 'sample'> {
  const layoutOf = (parameters: Parameters): Layout => new Layout(parameters, unit, isAlwaysPingPong);
  const gauges = [
    ...bufferGauges(unit),
    ...ECQF_GAUGES,
    ...MDQF_GAUGES.map((name) => name.replace('Bytes', unit)),
  ];
  return {
    parameters: [
      QUEUES,
      ...(unit === 'Bytes' ? [BLOCK_BYTES] : [BLOCK_CELLS, CELL_BYTES]),
      choice('head', 'the policy that refills the head', HEADS),
      ...(isAlwaysPingPong ? [] : [choice('dram', 'one wide DRAM, or two halves', DRAMS)]),
      size(
        'lookaheadSlots',
        'how long the policy sees a request',
        (given) => layoutOf(given).defaultLookaheadSlots,
      ),
      size(`queue${unit}`, "each queue's part of the head", (given) => layoutOf(given).safeQueueUnits),
      size(`head${unit}`, 'the head SRAM', (given) => layoutOf(given).safeHeadUnits),
      size(`tail${unit}`, 'the tail SRAM', (given) => layoutOf(given).safeTailUnits),
      DRAM_BLOCKS,
    ],
    gauges,
    faults: FAULT_KINDS,
    patterns: { ...BUFFER_PATTERNS, 'one-half': oneHalf },
    validate(parameters) {
      validate(layoutOf(parameters), unit);
    },
    bounds(parameters) {
      const { head, defaultLookaheadSlots, safeQueueUnits, safeHeadUnits, safeTailUnits } =
        layoutOf(parameters);
      return [
        { parameter: `tail${unit}`, safe: safeTailUnits, gauge: `tail${unit}`, isProven: true },
        { parameter: `head${unit}`, safe: safeHeadUnits, gauge: `head${unit}`, isProven: true },
        head === 'ecqf'
          ? { parameter: 'lookaheadSlots', safe: defaultLookaheadSlots, isProven: true }
          : {
              parameter: `queue${unit}`,
              safe: safeQueueUnits,
              gauge: `drawn${unit}`,
              isProven: head === 'mdqf',
            },
      ];
    },
    worstCases: (parameters) => worstCasesOf(layoutOf(parameters), unit),
    rules(parameters) {
      const { queues, blockUnits, isPingPong, tailUnits, headUnits, delaySlots } = layoutOf(parameters);
      return {
        queues,
        blockUnits,
        banks: isPingPong ? 2 : 1,
        accessSlots: blockUnits,
        separatePorts: !isPingPong,
        tailUnits,
        headUnits,
        leastLatencySlots: delaySlots,
        mostLatencySlots: delaySlots,
      };
    },
    sramBytes(parameters) {
      const { headUnits, tailUnits } = layoutOf(parameters);
      return (headUnits + tailUnits) * (unit === 'Cells' ? parameters.cellBytes : 1);
    },
    create(parameters, meters) {
      const layout = layoutOf(parameters);
      const policy =
        layout.head === 'ecqf'
          ? new EarliestCriticalFirst(meters, layout, gauges.indexOf('refillSlots'))
          : new MostDeficitFirst(meters, layout, gauges.indexOf(`drawn${unit}`));
      const Controller = layout.isPingPong ? PingPongDram : WideDram;
      return new WholeBuffer(meters, layout, policy, (store) => new Controller(meters, store));
    },
  };
}
