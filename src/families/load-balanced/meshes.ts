// The fixed interconnects as the library offers them. Each validates what it is given.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError } from '../../kernels/errors.js';
import { checkCycle } from './checker-cycle.js';
import { vouchFor } from './library.js';
import { biasedMesh, type BiasedMesh } from './policies/biased-mesh.js';
import {
  meshGuarantee,
  meshThroughput,
  MOST_LP_NODES,
  type MeshGuarantee,
  type Rates,
} from './policies/mesh-throughput.js';
import { uniformMesh, type UniformMesh } from './policies/uniform-mesh.js';

const MOST_ROUTED_PORTS = 256;
const ports = integer(1, 65_536);
const ratesOf = (most: number): z.ZodType<Rates> =>
  z
    .array(z.array(z.number().min(0).max(1)).max(most))
    .min(1)
    .max(most);

/** Rows and columns are shares of a node's capacity, so none may add up to more than 1. */
function requireAdmissible(name: string, rates: Rates | undefined, size: number): void {
  if (!rates) return;
  if (rates.length !== size || rates.some((row) => row.length !== size))
    throw new InputError(`${name} must have ${size} rows of ${size}`);
  const lines = [...rates, ...rates.map((_, column) => rates.map((row) => row[column]))];
  const over = lines.findIndex((line) => line.reduce((a, b) => a + b) > 1 + 1e-6);
  if (over >= 0)
    throw new InputError(
      `${over < size ? 'row' : 'column'} ${over % size} of ${name} adds up to more than 1`,
    );
}

export function designUniformMesh(question: {
  ports: number;
  lineRateGbps: number;
  traffic?: Rates;
}): UniformMesh {
  const given = parseProblem(
    z.strictObject({
      ports,
      lineRateGbps: z.number().gt(0).max(1e9),
      traffic: ratesOf(MOST_ROUTED_PORTS).optional(),
    }),
    question,
  );
  requireAdmissible('traffic', given.traffic, given.ports);
  const mesh = uniformMesh(given.ports, given.lineRateGbps, given.traffic);
  // No output may get a wavelength twice, which is what a cycle asks of slots.
  vouchFor(mesh.awgr.outputs && checkCycle(mesh.awgr.outputs));
  return mesh;
}

export function designBiasedMesh(question: { ports: number; traffic?: Rates }): BiasedMesh {
  const given = parseProblem(
    z.strictObject({ ports, traffic: ratesOf(MOST_ROUTED_PORTS).optional() }),
    question,
  );
  requireAdmissible('traffic', given.traffic, given.ports);
  return biasedMesh(given.ports, given.traffic);
}

export interface MeshThroughput {
  /** The most that the traffic can be scaled by. Null if there is no traffic. */
  throughput: number | null;
  feasible: boolean;
}

/** The throughput of a fixed interconnect on one matrix or, with no `traffic`, on the worst. Bad input throws at once. */
export function rateMesh(question: { capacity: Rates; traffic: Rates }): Promise<MeshThroughput>;
export function rateMesh(question: { capacity: Rates; seed?: number }): Promise<MeshGuarantee>;
export function rateMesh(question: unknown): Promise<MeshThroughput | MeshGuarantee> {
  const rates = ratesOf(MOST_LP_NODES);
  const { capacity, traffic, seed } = parseProblem(
    z.strictObject({ capacity: rates, traffic: rates.optional(), seed: z.uint32().optional() }),
    question,
  );
  requireAdmissible('capacity', capacity, capacity.length);
  requireAdmissible('traffic', traffic, capacity.length);
  if (!traffic) return meshGuarantee(capacity, seed);
  return meshThroughput(capacity, traffic).then((scale) => ({
    throughput: Number.isFinite(scale) ? scale : null,
    feasible: scale >= 1 - 1e-9,
  }));
}
