// The fabrics and comparator networks as `heddle solve` and the library give them.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { toList } from '../../kernels/arrays.js';
import { runComparators, type ComparatorNetwork } from '../../kernels/comparators.js';
import { InputError, messageOf, requireInteger, UnmetError } from '../../kernels/errors.js';
import { knockoutNetwork } from '../../kernels/knockout-network.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { refuteNetwork } from './checker.js';
import { closShapeOf } from './fabrics.js';
import { createFabric, type Fabric, type RoutedRound } from './library.js';
import { FABRIC_OPTIONS } from './part.js';
import { blockingRequests, type Request } from './policies/clos-strict.js';
import { concentrator } from './policies/concentrator.js';
import { RequestSorter } from './policies/three-phase.js';
import { isCircularUnimodal } from './policies/x2-2x.js';
import type { FabricKind, FabricOptions } from './router.js';

const port = z.int().min(0);
const size = integer(1, MAX_PORTS);
const ports = z.array(z.int().nullable()).min(1).max(MAX_PORTS);
const request = z.union(
  [z.strictObject({ connect: z.tuple([port, port]) }), z.strictObject({ release: port })],
  {
    error: 'expected {connect: [input, output]} or {release: input}',
  },
);
const FABRIC_PROBLEM = FABRIC_OPTIONS.partial().extend({
  outputs: ports.optional(),
  requests: z.array(request).optional(),
});

export interface FabricAnswer extends Pick<Fabric, 'capability' | 'size'> {
  fabric: Fabric['options'];
  rounds?: RoutedRound[];
  /** The inputs that each request moved. */
  moved?: number[][];
  isCircularUnimodal?: boolean;
  blockingRequests?: Request[] | null;
}

/** Routes a matching, or plays a list of requests. With neither, it only sizes the fabric. */
export function solveFabric(kinds: readonly FabricKind[], problem: unknown): FabricAnswer {
  const { outputs, requests, kind = kinds[0], ...rest } = parseProblem(FABRIC_PROBLEM, problem);
  if (!kinds.includes(kind)) throw new InputError(`kind must be ${kinds.join(' or ')} here`);
  const count = rest.ports ?? outputs?.length;
  if (count === undefined || (outputs && requests))
    throw new InputError('give outputs, or ports with any requests');
  const fabric = createFabric({ ...rest, kind, ports: count });
  const { options, capability } = fabric;
  const answer: FabricAnswer = { fabric: options, capability, size: fabric.size };
  if (requests) return { ...answer, moved: play(fabric, requests), rounds: [fabric.current()] };
  if (outputs) answer.rounds = fabric.route(outputs);
  if (outputs && (kind === 'x2' || kind === 'banyan'))
    answer.isCircularUnimodal = isCircularUnimodal(outputs.map((output) => output ?? -1));
  if (!outputs && kind === 'clos-strict') {
    const shape = closShapeOf(options);
    if (shape.middles === shape.edgePorts + shape.lastPorts - 2)
      answer.blockingRequests = blockingRequests(shape) ?? null;
  }
  return answer;
}

/** The inputs that each request moved. */
function play(fabric: Fabric, requests: readonly Request[]): number[][] {
  return requests.map((each, index) => {
    try {
      if ('connect' in each) return fabric.connect(...each.connect);
      fabric.release(each.release);
      return [];
    } catch (error) {
      throw error instanceof UnmetError ? new UnmetError(`requests[${index}]: ${messageOf(error)}`) : error;
    }
  });
}

export function solveThreePhase(problem: unknown): {
  fabric: FabricOptions;
  sortedInputs: number[];
  purgedInputs: number[];
  acknowledgements: RoutedRound;
  rounds: RoutedRound[];
} {
  const { requests, favoured } = parseProblem(
    z.strictObject({ requests: ports, favoured: port.default(0) }),
    problem,
  );
  const last = requests.length - 1;
  const wanted = Int32Array.from(requests, (output, input) =>
    requireInteger(`requests[${input}]`, output ?? -1, -1, last),
  );
  const sorter = new RequestSorter(requests.length);
  sorter.sort(wanted, requireInteger('favoured', favoured, 0, last));
  const fabric = createFabric({ kind: 'batcher-banyan', ports: requests.length });
  const [acknowledgements] = fabric.route(sorter.survivors);
  return {
    fabric: fabric.options,
    sortedInputs: toList(sorter.sorted),
    purgedInputs: toList(sorter.sorted).filter((input, line) => input !== sorter.survivors[line]),
    acknowledgements,
    rounds: fabric.route(
      wanted.map((output, input) => (acknowledgements.outputs.includes(input) ? output : -1)),
    ),
  };
}

export interface SelectorQuestion {
  inputs: number;
  outputs: number;
  /** `concentrator` leaves the outputs in no order. The knockouts, of which `fast-knockout` is the default, sort them. */
  design?: 'concentrator' | 'fast-knockout' | 'plain-knockout' | undefined;
}

const MOST_PROVEN_LINES = 16;

/** A comparator network for the largest keys. Up to 16 inputs, it is tried on every input of zeros and ones. */
export function designSelector(question: SelectorQuestion): ComparatorNetwork {
  const schema = z.strictObject({
    inputs: size,
    outputs: size,
    design: z.enum(['concentrator', 'fast-knockout', 'plain-knockout']).default('fast-knockout'),
  });
  const { inputs, outputs, design } = parseProblem(schema, question);
  const network =
    design === 'concentrator'
      ? concentrator(inputs, outputs)
      : knockoutNetwork(inputs, outputs, design === 'fast-knockout');
  const refutation =
    inputs <= MOST_PROVEN_LINES ? refuteNetwork(network, design !== 'concentrator') : undefined;
  if (refutation) throw new UnmetError(`the network failed its check on the keys ${refutation.join('')}`);
  return network;
}

export function solveSelector(
  design: SelectorQuestion['design'],
  problem: unknown,
): ComparatorNetwork & { comparators: number; largest?: number[]; classCounts?: number[][] } {
  const { keys, ...rest } = parseProblem(z.looseObject({ keys: z.array(z.number()).optional() }), problem);
  const network = designSelector({ design, inputs: keys?.length, ...rest } as SelectorQuestion);
  if (keys && keys.length !== network.lines)
    throw new InputError(`there are ${keys.length} keys for ${network.lines} inputs`);
  if (keys) runComparators(network.stages, keys);
  return {
    ...(keys && { largest: network.outputs.map((line) => keys[line]) }),
    comparators: network.stages.flat().length,
    ...network,
  };
}
