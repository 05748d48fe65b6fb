import { MUTTER } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { count, type Parameters } from '../../../machines/setup.js';
import { polledBlocks, polledBlocksPerDram } from '../bounds.js';
import { defineDesign, type BufferLogic, type Stimulus, type WorstCase } from '../design.js';
import { FluidTail } from '../logic/striped/fluid-tail.js';
import { filling, GEOMETRY, MOST_SIZE, requireSlotful, TAIL_GAUGES } from '../logic/striped/geometry.js';
import {
  oneOver,
  p1,
  randomArrivals,
  roundRobin,
  singleFlow,
  unrequested,
  type Line,
} from '../logic/striped/patterns.js';
import { PolledTail } from '../logic/striped/polled-tail.js';
import { searchFluid, searchPolled, searchResult } from '../logic/striped/search.js';
import type { BufferMeters } from '../meters.js';

const MODELS = ['polled', 'fluid'];
const FLUID = MODELS.indexOf('fluid');

const GAUGES = [...TAIL_GAUGES, 'tailBytes'];
const TAIL_BYTES = GAUGES.indexOf('tailBytes');

function requireArrivalOnly({ arrival, arrivalUnits, request }: Readonly<Stimulus>, slotBytes: number): void {
  if (request >= 0) throw new InputError('sphsd-tail takes no requests; sphsd-mirbd is a whole buffer');
  if (arrival >= 0) requireSlotful('an arrival', arrivalUnits, slotBytes);
}

class PolledLogic implements BufferLogic {
  private readonly tail: PolledTail;
  private readonly drams: number;
  private readonly blockBytes: number;

  constructor(
    { queues, drams, blockBytes, tailBlocks, dramQueueBlocks }: Parameters,
    private readonly meters: BufferMeters,
  ) {
    this.drams = drams;
    this.blockBytes = blockBytes;
    this.tail = new PolledTail(
      { queues, drams, blockUnits: blockBytes, accessSlots: drams, tailBlocks, dramQueueBlocks },
      meters,
    );
  }

  step(stimulus: Readonly<Stimulus>): void {
    const { tail, meters } = this;
    const dram = meters.slot % this.drams;
    requireArrivalOnly(stimulus, this.blockBytes);
    if (stimulus.arrival >= 0) tail.store(stimulus.arrival, stimulus.arrivalUnits);
    tail.write(dram);
    tail.endSlot();
    meters.gauge(TAIL_BYTES, tail.heldUnits);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.tail.heldUnits, headUnits: 0 };
  }
}

class FluidLogic implements BufferLogic {
  readonly tail: FluidTail;

  constructor(
    parameters: Parameters,
    private readonly meters: BufferMeters,
  ) {
    this.tail = new FluidTail(parameters, meters);
  }

  step(stimulus: Readonly<Stimulus>): void {
    requireArrivalOnly(stimulus, 1);
    this.tail.step(stimulus.arrival);
    this.meters.gauge(TAIL_BYTES, this.tail.heldBytes);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.tail.unwrittenBytes, headUnits: 0 };
  }
}

function lineOf({ model, queues, drams, blockBytes }: Parameters): Line {
  return { queues, drams, blockUnits: blockBytes, slotUnits: model === FLUID ? 1 : blockBytes };
}

function fluidBytes({ queues, drams, blockBytes }: Parameters): number {
  return Math.ceil((queues * (drams + 1) * blockBytes) / 2);
}

function safeDramQueueBlocks({ model, queues, drams }: Parameters): number {
  return model === FLUID ? queues : polledBlocksPerDram(queues, drams);
}

/** The parameter that sizes the shared pool in this model, with its bound. */
function poolOf(parameters: Parameters): { parameter: string; safe: number } {
  return parameters.model === FLUID
    ? { parameter: 'tailBytes', safe: fluidBytes(parameters) }
    : { parameter: 'tailBlocks', safe: polledBlocks(parameters.queues, parameters.drams) };
}

function worstCases(parameters: Parameters): WorstCase[] {
  const { model, queues, drams, blockBytes } = parameters;
  // The last bytes of P1 take Q slots, not none, and every DRAM starts to drain at the first of them.
  if (model === FLUID)
    return filling('P1', 2 * queues * drams * blockBytes, 'tailBytes', fluidBytes(parameters) - (queues - 1));
  const slots = 2 * (queues + 1) * drams;
  return [
    ...filling('round-robin', slots, 'tailBlocks', polledBlocks(queues, drams)),
    ...filling('round-robin', slots, 'dramQueueBlocks', polledBlocksPerDram(queues, drams)),
  ];
}

export const sphsdTail = defineDesign<BufferLogic>({
  id: 'sphsd-tail',
  summary: 'Gathers each flow into blocks and stripes them over k DRAMs that share one tail.',
  guarantee:
    'Fluid: no overflow in Q(k+1)/2 blocks counted in bytes, or Q a DRAM. Polled: none in Q unfinished blocks ' +
    'and (Q(k−1) + gcd(Q−1, k) − 1)/2 full ones.',
  source: MUTTER,
  parameters: [
    ...GEOMETRY,
    {
      name: 'model',
      meaning: 'polled, as hardware is, a block time a slot; or fluid, as the proofs are, a byte time a slot',
      least: 0,
      most: MODELS.length - 1,
      choices: MODELS,
      byDefault: () => 0,
    },
    count(
      'tailBlocks',
      'polled: full blocks that the tail can hold, beside one unfinished block a flow',
      0,
      MOST_SIZE,
      ({ model, queues, drams }) => (model === FLUID ? 0 : polledBlocks(queues, drams)),
    ),
    count('tailBytes', 'fluid: the size of the tail', 0, MOST_SIZE, (earlier) =>
      earlier.model === FLUID ? fluidBytes(earlier) : 0,
    ),
    count(
      'dramQueueBlocks',
      'the most that one DRAM may take of the tail, as with fixed partitions',
      0,
      MOST_SIZE,
      safeDramQueueBlocks,
    ),
  ],
  gauges: GAUGES,
  faults: ['bank-conflict'],
  sample: { queues: 6, drams: 4, blockBytes: 8 },
  patterns: {
    random: unrequested(lineOf, randomArrivals),
    'round-robin': unrequested(lineOf, roundRobin),
    P1: unrequested(lineOf, p1),
    'single-flow': unrequested(lineOf, singleFlow),
    '65-byte': unrequested(lineOf, oneOver),
  },
  validate(parameters) {
    const { model, drams, tailBytes } = parameters;
    const unused = model === FLUID ? 'tailBlocks' : 'tailBytes';
    if (parameters[unused] !== 0)
      throw new InputError(
        `the ${MODELS[model]} model is sized by ${poolOf(parameters).parameter}, not ${unused}`,
      );
    if (tailBytes * drams > MOST_SIZE)
      throw new InputError(`tailBytes times drams must be at most ${MOST_SIZE} in the fluid model`);
  },
  bounds: (parameters) =>
    [poolOf(parameters), { parameter: 'dramQueueBlocks', safe: safeDramQueueBlocks(parameters) }].map(
      (bound) => ({ ...bound, gauge: bound.parameter, isProven: true }),
    ),
  worstCases,
  rules: ({ model, queues, drams, blockBytes, tailBlocks, tailBytes }) => ({
    queues,
    blockUnits: blockBytes,
    banks: drams,
    accessSlots: model === FLUID ? drams * blockBytes : drams,
    separatePorts: true,
    tailUnits: model === FLUID ? tailBytes : queues * (blockBytes - 1) + tailBlocks * blockBytes,
    headUnits: Infinity,
    leastLatencySlots: 0,
    mostLatencySlots: 0,
  }),
  sramBytes: ({ model, queues, blockBytes, tailBlocks, tailBytes }) =>
    model === FLUID ? tailBytes : (queues + tailBlocks) * blockBytes,
  create: (parameters, meters) =>
    new (parameters.model === FLUID ? FluidLogic : PolledLogic)(parameters, meters),
  search({ model, queues, drams, blockBytes }) {
    if (model === FLUID) {
      const { bytes, touchedBlocks, perDram } = searchFluid(queues, drams, blockBytes);
      return searchResult({ tailBytes: bytes, tailBlocks: touchedBlocks, dramQueueBlocks: perDram }, 1);
    }
    const { total, perDram, slots } = searchPolled(queues, drams);
    return searchResult({ tailBlocks: total, dramQueueBlocks: perDram, writeSlots: slots }, blockBytes);
  },
});
