// Test traffic for a switch: in each slot, a flow or -1 for each input.
import { InputError, quote } from '../kernels/errors.js';
import { Random } from '../kernels/random.js';
import type { Ratio } from '../kernels/ratio.js';
import { largestWhere } from '../kernels/search.js';
import type { Flows } from './flows.js';

export type Source = (slot: number, arrivals: Int32Array) => void;

export interface Ports {
  readonly ports: number;
  readonly flows: Flows;
  /** How a switch that has a first stage turns it, and the flows' rates if they reserve any. */
  readonly rules?: {
    readonly cycle: string;
    readonly stride: number;
    readonly reserved?: { readonly rates: readonly Ratio[] };
  };
}

/** The output of an input's cell in a slot, or -1. Each slot asks for every input in turn. */
type Targets = (slot: number, input: number) => number;
type Pattern = (inputs: Ports, load: number, random: Random) => Targets;

const LONGEST_RUN = 10_000;

/** The chance that a run is no longer than each length, for chances in proportion to length^-2.5. */
export function paretoShares(): Float64Array {
  let total = 0;
  const sums = new Float64Array(LONGEST_RUN).map((_, index) => (total += (index + 1) ** -2.5));
  return sums.map((sum) => sum / total);
}

/** Runs of slots, each idle or full of cells for one output. */
function inRuns(lengthOf: (random: Random, ports: number) => () => number): Pattern {
  return ({ ports }, load, random) => {
    const [left, outputs] = [new Int32Array(ports), new Int32Array(ports)];
    const nextLength = lengthOf(random, ports);
    return (_slot, input) => {
      if (left[input]-- > 0) return outputs[input];
      left[input] = nextLength() - 1;
      return (outputs[input] = random.unit() < load ? random.below(ports) : -1);
    };
  };
}

const thinned =
  (target: (inputs: Ports, random: Random, slot: number, input: number) => number): Pattern =>
  (inputs, load, random) =>
  (slot, input) =>
    random.unit() < load ? target(inputs, random, slot, input) : -1;

const uniform = thinned(({ ports }, random) => random.below(ports));

const PATTERNS: Record<string, Pattern> = {
  random: uniform,
  saturated: uniform,
  bursty: inRuns((_random, ports) => () => ports),
  pareto: inRuns((random) => {
    const shares = paretoShares();
    return () => {
      const chance = random.unit();
      return chance < shares[0]
        ? 1
        : 1 + largestWhere(LONGEST_RUN - 1, (length) => shares[length - 1] <= chance);
    };
  }),
  // Output 0 is offered the load, and each of the others half of it.
  'hot-spot': thinned(({ ports }, random) => {
    const ticket = random.below(2 * ports);
    return ticket > ports ? -1 : ticket % ports;
  }),
  diagonal: thinned(({ ports }, random, _slot, input) => (input + Number(random.below(3) === 0)) % ports),
  // Each cell is for the output that has the number of the centre that it meets.
  'in-step': thinned(({ ports, rules }, _random, slot, input) => {
    const { cycle, stride = 1 } = rules ?? {};
    if (cycle === 'banyan') return input ^ (slot % ports);
    return (cycle === 'shift' ? input + slot * stride : slot + ports - input) % ports;
  }),
  'one-flow': thinned((_terms, _random, _slot, input) => (input === 0 ? 0 : -1)),
};

export const PATTERN_NAMES = Object.keys(PATTERNS);
/** Those that suit any switch. */
export const LINE_PATTERNS = ['random', 'saturated', 'bursty', 'pareto', 'hot-spot', 'diagonal'];

export function patternSource(inputs: Ports, name: string, seed: number, load?: number): Source {
  if (!Object.hasOwn(PATTERNS, name))
    throw new InputError(`there is no pattern ${quote(name)}; there are ${PATTERN_NAMES.join(', ')}`);
  const random = new Random(seed);
  load ??= name === 'saturated' || name === 'one-flow' ? 1 : 0.9;
  if (name === 'random' && inputs.flows.perPair === 0) return weighted(sharesOf(inputs, load), random);
  const targets = PATTERNS[name](inputs, load, random);
  const { ports, flows } = inputs;
  const { perPair } = flows;
  const byInput = perPair === 0 ? flowsByInput(inputs) : [];
  const varies = perPair > 1 && name !== 'one-flow';
  return (slot, arrivals) => {
    for (let input = 0; input < ports; input++) {
      const output = targets(slot, input);
      if (output < 0) arrivals[input] = -1;
      else if (perPair === 0) arrivals[input] = byInput[input].at(output % byInput[input].length) ?? -1;
      else arrivals[input] = (input * ports + output) * perPair + (varies ? random.below(perPair) : 0);
    }
  };
}

/** `rates[input][output]` is the chance of such a cell in each slot. */
export function matrixSource(
  { ports, flows }: Ports,
  rates: readonly (readonly number[])[],
  seed: number,
): Source {
  if (flows.perPair === 0) throw new InputError('rates are for a switch with no flow table');
  if (rates.length !== ports || rates.some((row) => row.length !== ports))
    throw new InputError(`rates must have ${ports} rows of ${ports}`);
  const shares = rates.map((row, input) => {
    if (row.reduce((a, b) => a + b) > 1 + 1e-9)
      throw new InputError(`the rates of input ${input} add up to more than 1`);
    return row.map((share, output) => ({
      flow: (input * ports + output) * flows.perPair,
      share,
      spread: flows.perPair,
    }));
  });
  return weighted(shares, new Random(seed));
}

interface Share {
  readonly flow: number;
  readonly share: number;
  /** It is shared among this many flows, from `flow` on. */
  readonly spread: number;
}

function flowsByInput({ ports, flows }: Ports): number[][] {
  const lists = Array.from({ length: ports }, (): number[] => []);
  flows.inputOf.forEach((input, flow) => lists[input].push(flow));
  return lists;
}

/** Listed flows send their reserved rates, or else equal shares of their most crowded port. */
function sharesOf(inputs: Ports, load: number): Share[][] {
  const { ports, flows, rules } = inputs;
  const atOutput = new Int32Array(ports);
  for (const output of flows.outputOf) atOutput[output]++;
  return flowsByInput(inputs).map((list) =>
    list.map((flow) => {
      const outputs = flows.outputOf.subarray(flows.firstBranch[flow], flows.firstBranch[flow + 1]);
      const rate = rules?.reserved?.rates[flow];
      const equal = 1 / Math.max(list.length, ...outputs.map((output) => atOutput[output]));
      return { flow, spread: 1, share: load * (rate?.numerator ? rate.numerator / rate.denominator : equal) };
    }),
  );
}

function weighted(shares: readonly (readonly Share[])[], random: Random): Source {
  return (_slot, arrivals) => {
    shares.forEach((list, input) => {
      let ticket = random.unit();
      const drawn = list.find(({ share }) => (ticket -= share) < 0);
      arrivals[input] = drawn ? drawn.flow + random.below(drawn.spread) : -1;
    });
  };
}

/**
 * One row a slot, and in it for each input: null, an output, or [output, class or application flow].
 * With a flow table, a flow's number stands in place of the output.
 */
export type ListedArrivals = readonly (readonly (number | readonly [number, number] | null)[])[];

export function listedSource({ ports, flows }: Ports, listed: ListedArrivals, repeats: boolean): Source {
  const rows = listed.map((row, slot) => {
    if (row.length !== ports) throw new InputError(`arrivals[${slot}] must have ${ports} entries`);
    return Int32Array.from(row, (item, input) => {
      if (item === null) return -1;
      const [first, second] = typeof item === 'number' ? [item, 0] : item;
      const isFlow =
        flows.perPair === 0 ? flows.inputOf[first] === input : first < ports && second < flows.perPair;
      if (!isFlow)
        throw new InputError(`arrivals[${slot}][${input}] names no output or flow of input ${input}`);
      return flows.perPair === 0 ? first : (input * ports + first) * flows.perPair + second;
    });
  });
  return (slot, arrivals) => {
    const row = rows.at(repeats ? slot % rows.length : slot);
    if (row) arrivals.set(row);
    else arrivals.fill(-1);
  };
}
