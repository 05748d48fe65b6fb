import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { toList } from '../../kernels/arrays.js';
import { InputError, requireSound } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { portLoads } from '../crossbar/policies/bvn.js';
import { transferViolations } from './checker-frames.js';
import { MATCHERS } from './part.js';
import { SnapshotScheduler, type Transfer } from './policies/fair-frame.js';

const MOST_MATCHINGS = 2 ** 14;

/** The matchings that clear one snapshot, beside the fewest that could. */
export function clearSnapshot(problem: unknown): Record<'fewestMatchings' | 'mostIfMaximal', number> & {
  matchings: { outputs: number[]; packets: number[] }[];
} {
  const schema = z.strictObject({
    snapshot: z
      .array(z.array(z.int().min(0)))
      .min(1)
      .max(128),
    pps: integer(1, 2 ** 30).default(1),
    matcher: z.enum(MATCHERS).default('maximum'),
    seed: z.uint32().default(1),
  });
  const { snapshot, pps, matcher, seed } = parseProblem(schema, problem);
  const [ports, packets] = [snapshot.length, snapshot.flat()];
  if (snapshot.some(({ length }) => length !== ports)) throw new InputError('the snapshot must be square');
  const fewest = Math.max(...portLoads(snapshot.map((row) => row.map((count) => Math.ceil(count / pps)))));
  if (fewest > MOST_MATCHINGS)
    throw new InputError(`the snapshot needs ${fewest} matchings; the limit is ${MOST_MATCHINGS}`);
  const scheduler = new SnapshotScheduler(ports, pps, matcher, new Random(seed));
  const transfers: Transfer[] = [];
  scheduler.begin((pair) => packets[pair]);
  while (scheduler.packetsLeft > 0) transfers.push(scheduler.next());
  requireSound(transferViolations(transfers, pps, packets, new Float64Array(ports * ports)));
  return {
    fewestMatchings: fewest,
    mostIfMaximal: Math.max(0, 2 * fewest - 1),
    matchings: transfers.map((transfer) => ({
      outputs: toList(transfer.outputs),
      packets: toList(transfer.packets),
    })),
  };
}
