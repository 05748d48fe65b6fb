import { InputError, quote, requireInteger } from '../kernels/errors.js';
import { MAX_PORTS } from '../kernels/matrix.js';
import { Random } from '../kernels/random.js';

export interface WorkloadOptions {
  ports: number;
  /** The same seed gives the same matrix. Default 1. */
  seed?: number;
}

export interface SparseSkewedOptions extends Partial<WorkloadOptions> {
  /** Default 4. */
  largeFlows?: number;
  /** Default 12. */
  smallFlows?: number;
  /** The large flows' share of a port's traffic. Default 0.7. */
  largeShare?: number;
  /** Standard deviation of each flow, as a share of `epochCells`. Default 0.003. */
  noise?: number;
  /** A port's traffic before noise. Default 1,000,000. */
  epochCells?: number;
}

const MAX_PERMUTATIONS = 2 ** 20;

/** The sum of `slots` random permutations: uniform traffic at exactly full load. */
export function permSum(options: WorkloadOptions & { slots: number }): Float64Array {
  const slots = requireInteger('slots', options.slots, 0, MAX_PERMUTATIONS);
  return weightedPerms({ ...options, weights: new Array<number>(slots).fill(1) });
}

/** One random permutation for each weight, scaled and summed. */
export function weightedPerms(options: WorkloadOptions & { weights: readonly number[] }): Float64Array {
  for (const weight of options.weights) requireInteger('a weight', weight, 0, 2 ** 32);
  return addPermutations(options.ports, options.weights, seeded(options));
}

/** The data-centre workload of Liu, Xu and Singh: a few large and more small flows a port, with noise. */
export function sparseSkewed(options: SparseSkewedOptions = {}): Float64Array {
  const { ports = 100, largeFlows = 4, smallFlows = 12, largeShare = 0.7, noise = 0.003 } = options;
  const epochCells = requireInteger('epochCells', options.epochCells ?? 1_000_000, 1, 2 ** 32);
  requireInteger('largeFlows', largeFlows, 0, 4096);
  requireInteger('smallFlows', smallFlows, 0, 4096);
  for (const [name, share] of Object.entries({ largeShare, noise })) {
    if (!(share >= 0 && share <= 1)) throw new InputError(`${name} must be from 0 to 1, not ${quote(share)}`);
  }
  const random = seeded(options);
  const weights = [
    ...new Array<number>(largeFlows).fill(largeShare / largeFlows),
    ...new Array<number>(smallFlows).fill((1 - largeShare) / smallFlows),
  ];
  return addPermutations(ports, weights, random).map((share) =>
    share === 0 ? 0 : Math.round(Math.max(0, share + noise * random.normal()) * epochCells),
  );
}

function seeded({ seed = 1 }: { seed?: number }): Random {
  return new Random(requireInteger('seed', seed, 0, 2 ** 32 - 1));
}

function addPermutations(ports: number, weights: readonly number[], random: Random): Float64Array {
  const cells = new Float64Array(requireInteger('ports', ports, 1, MAX_PORTS) ** 2);
  const outputs = new Int32Array(ports);
  for (const weight of weights) {
    random.permutation(outputs);
    for (let input = 0; input < ports; input++) cells[input * ports + outputs[input]] += weight;
  }
  return cells;
}

export const WORKLOADS = ['sparse-skewed', 'perm-sum', 'weighted-perms'] as const;
export type Workload = (typeof WORKLOADS)[number];

/** A workload by name, whose lines sum to about `slots`. `weighted-perms` gets one harmonic weight a port. */
export function generateWorkload(name: Workload, ports: number, slots: number, seed: number): Float64Array {
  if (name === 'sparse-skewed') return sparseSkewed({ ports, epochCells: slots, seed });
  if (name === 'perm-sum') return permSum({ ports, slots, seed });
  const length = requireInteger('ports', ports, 1, MAX_PORTS);
  const harmonic = Array.from({ length }, (_, rank) => 1 / (rank + 1));
  const scale = slots / harmonic.reduce((total, weight) => total + weight);
  return weightedPerms({ ports, seed, weights: harmonic.map((weight) => Math.floor(weight * scale)) });
}
