// Runs one switch on smooth traffic, under the checker.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError, UnmetError } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { SparseMatrix } from '../../kernels/sparse-matrix.js';
import { FlowChecker } from './checker.js';
import { Links, type Element, type OutputOf, type Packet } from './element.js';
import { MAX_CELLS, splitting } from './part.js';
import { benesCapacities, createBenes } from './policies/qc-benes.js';
import { Clos, closCapacity, Resequenced } from './policies/qc-clos.js';
import { createElement, ELEMENT_KINDS, SharedMemory } from './policies/qc-switch.js';

const MOST_PORTS = 256;
export const MOST_RUN_CELLS = 2 ** 22;

export const RUN = {
  frames: integer(1, 10_000).default(20),
  seed: z.uint32().default(1),
};

const cells = integer(1, MAX_CELLS);
const ports = integer(1, MOST_PORTS);
const common = {
  ...RUN,
  capacity: cells,
  rates: z
    .array(z.array(integer(0, MAX_CELLS)).max(MOST_PORTS))
    .max(MOST_PORTS)
    .optional(),
};
const staged = {
  ...common,
  splitting,
  resequence: z.boolean().default(true),
  innerCapacity: cells.optional(),
};
const switchProblem = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(ELEMENT_KINDS), ports: ports.max(64), ...common }),
  z.strictObject({ kind: z.literal('clos'), edgePorts: ports, edgeSwitches: ports, ...staged }),
  z.strictObject({ kind: z.literal('benes'), ports, ...staged }),
]);
export type QuasiSwitchProblem = z.input<typeof switchProblem>;
type Problem = z.output<typeof switchProblem>;

export interface QuasiSwitchRun {
  /** From the outer links to the innermost: what each class can carry, and the most that one was offered. */
  capacities: number[];
  peakCells: number[];
  delayBoundFrames: number;
  /** The least and the most that any pair took. */
  delayFrames: [number, number] | null;
  deliveredCells: number;
  lostCells: number;
  violations: string[];
}

export function runQuasiSwitch(question: QuasiSwitchProblem): QuasiSwitchRun {
  const problem = parseProblem(switchProblem, question);
  const size = problem.kind === 'clos' ? problem.edgePorts * problem.edgeSwitches : problem.ports;
  if (size > MOST_PORTS)
    throw new InputError(`a switch of ${size} ports is too large to run; the limit is ${MOST_PORTS}`);
  if (size * Math.max(size, problem.capacity) * problem.frames > MOST_RUN_CELLS)
    throw new InputError('ports × capacity × frames, and ports² × frames, must each be at most 2^22');
  const random = new Random(problem.seed);
  const rates = problem.rates
    ? vetRates(problem.rates, size, problem.capacity)
    : fullRates(size, problem.capacity, random);
  const { element, levels } = build(problem);
  const promises = Array.from(rates, (rate) => ({ cells: rate, mostFrames: element.delayFrames }));
  const checker = new FlowChecker(promises, element.keepsOrder);
  const endFrame = problem.frames + element.delayFrames;
  for (let frame = 0, serial = 0; frame < endFrame; frame++) {
    const inputs = Array.from({ length: size }, (_, input) => {
      // Every other frame is full, and the rest are partly so.
      const outputs =
        frame < problem.frames
          ? outputsOf(rates.subarray(input * size, (input + 1) * size), frame % 2 === 0, random)
          : [];
      return Array.from(outputs, (output): Packet => ({
        serial: serial++,
        flow: input * size + output,
        arrivalFrame: frame,
        input,
        output,
      }));
    });
    for (const packet of inputs.flat()) checker.sent(packet);
    element.step(inputs).forEach((packets, output) => {
      checker.carried(`output ${output}`, problem.capacity, frame, packets);
      for (const packet of packets) checker.delivered(frame, output, packet);
    });
  }
  const lostCells = checker.finish(endFrame, false);
  const delays = [...new Set(checker.delays)].filter((frames) => frames !== null);
  return {
    capacities: levels.map(({ capacity }) => capacity),
    peakCells: levels.map(({ peakCells }) => peakCells),
    delayBoundFrames: element.delayFrames,
    delayFrames: delays.length > 0 ? [Math.min(...delays), Math.max(...delays)] : null,
    deliveredCells: checker.deliveredCells,
    lostCells,
    violations: checker.violations,
  };
}

function build(problem: Problem): { element: Element; levels: Links[] } {
  const outer = new Links(problem.capacity);
  const outputOf: OutputOf = ({ output }) => output;
  if (problem.kind !== 'clos' && problem.kind !== 'benes')
    return {
      element: createElement(problem.kind, new Array<Links>(problem.ports).fill(outer), outputOf),
      levels: [outer],
    };
  const needed =
    problem.kind === 'clos'
      ? [closCapacity(problem, problem.capacity, problem.splitting)]
      : benesCapacities(problem.ports, problem.capacity, problem.splitting).slice(1);
  const levels = [outer, ...needed.map((capacity) => new Links(problem.innerCapacity ?? capacity))];
  const [, inner] = levels;
  const bare =
    problem.kind === 'clos'
      ? new Clos(
          problem,
          problem,
          { outer, inner },
          outputOf,
          (thirdOf) => new SharedMemory(new Array<Links>(problem.edgeSwitches).fill(inner), thirdOf),
        )
      : createBenes(levels, problem, outputOf);
  return { element: problem.resequence ? new Resequenced(bare) : bare, levels };
}

function vetRates(rows: number[][], size: number, capacity: number): Int32Array {
  if (rows.length !== size || rows.some((row) => row.length !== size))
    throw new InputError(`rates must be ${size} rows of ${size}`);
  const { lineSum } = SparseMatrix.fromDense(size, rows.flat());
  const line = lineSum.findIndex((total) => total > capacity);
  if (line >= 0)
    throw new UnmetError(
      `${line < size ? 'input' : 'output'} ${line % size} is booked for ${lineSum[line]} of its ${capacity} cells a frame`,
    );
  return Int32Array.from(rows.flat());
}

/** Random permutations of random weights, which book every port in full. */
function fullRates(size: number, capacity: number, random: Random): Int32Array {
  const rates = new Int32Array(size * size);
  const outputs = new Int32Array(size);
  for (let left = capacity, weight; left > 0; left -= weight) {
    weight = Math.min(left, 1 + random.below(Math.ceil((2 * capacity) / size)));
    for (const [input, output] of random.permutation(outputs).entries())
      rates[input * size + output] += weight;
  }
  return rates;
}

function outputsOf(rates: Int32Array, isFull: boolean, random: Random): Int32Array {
  const outputs = Int32Array.from(
    [...rates].flatMap((rate, output) =>
      new Array<number>(isFull ? rate : random.below(rate + 1)).fill(output),
    ),
  );
  random.shuffle(outputs);
  return outputs;
}
