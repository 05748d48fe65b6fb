// Offers flows to a network in turn, and then runs those admitted under the checker.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { loadOf, objectionToFlows, type RoutedFlows } from './admission.js';
import { FlowChecker } from './checker.js';
import type { Packet } from './element.js';
import { MAX_CELLS, risk } from './part.js';
import { Network } from './policies/qc-network.js';
import { ELEMENT_KINDS } from './policies/qc-switch.js';
import { MOST_RUN_CELLS, RUN } from './switch-run.js';

const MOST_LINKS = 64;

const cells = integer(1, MAX_CELLS);
const networkProblem = z.strictObject({
  ...RUN,
  capacities: z.array(cells).min(1).max(MOST_LINKS),
  kind: z.enum(ELEMENT_KINDS).default('shared-memory'),
  risk: risk.optional(),
  flows: z
    .array(
      z.strictObject({
        rate: cells,
        mean: z.number().min(1e-6).optional(),
        count: integer(1, 2 ** 20).default(1),
        links: z.array(z.int().min(0)).min(1).max(MOST_LINKS),
        /** What its source tries to send, if that is more than it booked. */
        sends: cells.optional(),
      }),
    )
    .max(1024),
});
export type QuasiNetworkProblem = z.input<typeof networkProblem>;

export interface QuasiNetworkRun {
  flows: { admitted: boolean; refusal?: string; delayFrames?: number | null; delayBoundFrames?: number }[];
  /** For each link. */
  bookedCells: number[];
  overflowBounds: number[];
  policedCells: number;
  deliveredCells: number;
  lostCells: number;
  violations: string[];
}

export function runQuasiNetwork(question: QuasiNetworkProblem): QuasiNetworkRun {
  const {
    capacities,
    kind,
    flows: offered,
    frames,
    seed,
    risk: most,
  } = parseProblem(networkProblem, question);
  const admitted: (RoutedFlows & { readonly sends: number; readonly index: number })[] = [];
  const refusals = offered.map(({ rate: peak, mean = peak, count, links, sends = peak }, index) => {
    if (mean > peak) throw new InputError(`flows[${index}].mean must be at most its rate`);
    if (links.some((link, hop) => link >= capacities.length || links.indexOf(link) < hop))
      throw new InputError(`flows[${index}].links must each be below ${capacities.length}, with none twice`);
    const wanted = { peak, mean, count, links, sends, index };
    const refusal = objectionToFlows(wanted, admitted, {
      capacityOf: (link) => capacities[link],
      nameOf: (link) => `link ${link}`,
      risk: most,
    });
    if (refusal === undefined) admitted.push(wanted);
    return refusal;
  });
  if (
    frames *
      admitted.reduce(
        (total, { mean, count, links }) => total + count * Math.max(1, mean) * links.length,
        0,
      ) >
    MOST_RUN_CELLS
  )
    throw new InputError('frames × the cells that all links carry in one must be at most 2^22');

  const network = new Network(
    capacities,
    admitted.map(({ links }) => links),
    kind,
  );
  const promises = admitted.map(({ peak, count }, flow) => ({
    cells: peak * count,
    mostFrames: network.delayBound(flow),
  }));
  const checker = new FlowChecker(promises, true);
  const random = new Random(seed);
  const endFrame = frames + Math.max(0, ...promises.map(({ mostFrames }) => mostFrames));
  let [serial, policedCells] = [0, 0];
  for (let frame = 0; frame < endFrame; frame++) {
    const entering: Packet[] = [];
    for (const [flow, { peak, mean, count, sends }] of frame < frames ? admitted.entries() : []) {
      // Each source is on or off for a whole frame, which is the worst that its peak and mean allow.
      for (let source = 0; source < count; source++) {
        if (random.unit() * peak >= mean) continue;
        policedCells += Math.max(0, sends - peak);
        for (let cell = Math.min(sends, peak); cell > 0; cell--)
          entering.push({ serial: serial++, flow, arrivalFrame: frame, input: 0, output: flow });
      }
    }
    for (const packet of entering) checker.sent(packet);
    const { carried, delivered } = network.step(entering);
    carried.forEach((packets, link) => {
      checker.carried(`link ${link}`, capacities[link], frame, packets);
    });
    for (const packet of delivered) checker.delivered(frame, packet.flow, packet);
  }
  const loads = capacities.map((capacity, link) => loadOf(link, capacity, admitted));
  const lostCells = checker.finish(
    endFrame,
    loads.some(({ overflowBound }) => overflowBound > 0),
  );
  return {
    flows: refusals.map((refusal, index) => {
      const flow = admitted.findIndex((each) => each.index === index);
      return refusal === undefined
        ? { admitted: true, delayFrames: checker.delays[flow], delayBoundFrames: promises[flow].mostFrames }
        : { admitted: false, refusal };
    }),
    bookedCells: loads.map(({ peakCells }) => peakCells),
    overflowBounds: loads.map(({ overflowBound }) => overflowBound),
    policedCells,
    deliveredCells: checker.deliveredCells,
    lostCells,
    violations: checker.violations,
  };
}
