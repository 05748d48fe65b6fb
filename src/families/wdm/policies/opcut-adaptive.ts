import { bitsFor } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import { count, type Parameters } from '../../../machines/setup.js';
import { countUsed, type WdmDesign } from '../design.js';
import type { Ledger } from '../logic/ledger.js';
import { MOST_DEPTH, OPCUT, Pipeline } from '../logic/pipeline.js';
import { opcutBasic } from './opcut-basic.js';

/** An input's delay is built of stages of 1, 2, 4... slots, which the bits of the depth switch in. */
export function delayStages(mostDepth: number, depth: number): { slots: number; isOn: boolean }[] {
  return Array.from({ length: bitsFor(mostDepth) }, (_, bit) => ({
    slots: 1 << bit,
    isOn: ((depth >> bit) & 1) === 1,
  }));
}

/** The step, -1, 0 or 1, that a load asks of a depth. */
export function depthWish(
  { upPercent, downPercent, stepPercent, mostDepth }: Parameters,
  depth: number,
  percent: number,
): number {
  // Depth 1 carries less than depth 0, so it shares the thresholds of its neighbours and is only passed through.
  const rises = depth < mostDepth && percent > upPercent + stepPercent * Math.max(0, depth - 1);
  const falls = depth > 0 && percent < downPercent + stepPercent * Math.max(0, depth - 2);
  return Number(rises) - Number(falls);
}

export function steeredPipeline(
  ledger: Ledger,
  { rounds, stampBits, wiring, mostDepth }: Parameters,
  steer: (depth: number) => number,
): Pipeline {
  return new Pipeline(ledger, {
    rounds,
    stampBits,
    rotates: wiring === 0,
    firstDepth: 0,
    mostDepth,
    isRanked: true,
    steer,
  });
}

/** Wishes for a step once the load has stayed past a threshold for the hold time. */
function governor(
  { state, meters, wanted, fibres }: Ledger,
  parameters: Parameters,
): (depth: number) => number {
  const { loadSlots, holdSlots } = parameters;
  const arrivals = state.int32(loadSlots);
  const [total, heldSlots, last] = [state.int32(1), state.int32(1), state.int32(2)];
  return (depth) => {
    const at = meters.slot % loadSlots;
    total[0] -= arrivals[at];
    total[0] += arrivals[at] = countUsed(wanted);
    const wish = depthWish(parameters, depth, (100 * total[0]) / (loadSlots * fibres));
    heldSlots[0] = wish === last[0] && depth === last[1] ? Math.min(holdSlots, heldSlots[0] + 1) : 0;
    last[0] = wish;
    last[1] = depth;
    return heldSlots[0] >= holdSlots ? wish : 0;
  };
}

export const opcutAdaptive: WdmDesign = {
  ...opcutBasic,
  id: 'opcut-adaptive',
  summary: 'Pipelined OpCut whose depth follows the load, so that a light load pays no pipeline delay.',
  guarantee: 'No packet is lost, reordered or collides as the depth changes.',
  parameters: [
    ...OPCUT,
    count('mostDepth', 'the deepest pipeline', 1, MOST_DEPTH, 3),
    count('loadSlots', 'the window over which the load is measured', 1, 2 ** 16, 64),
    ...[
      count('holdSlots', 'how long the load must stay past a threshold', 1, 2 ** 20, 16),
      count('upPercent', 'the load above which depths 0 and 1 rise', 0, 100, 75),
      count('downPercent', 'the load below which depths 1 and 2 fall', 0, 100, 68),
      count('stepPercent', 'what each further depth adds to both', 0, 100, 8),
    ].map((spec) => ({ ...spec, isLive: true })),
  ],
  validate({ parameters: { upPercent, downPercent, mostDepth, ports } }) {
    if (downPercent > upPercent) throw new InputError('downPercent must not be above upPercent');
    if (mostDepth > ports) throw new InputError('mostDepth must not be above ports');
  },
  sample: { ports: 4, stampBits: 4, loadSlots: 16, holdSlots: 4 },
  rules: () => ({ isCutThrough: true }),
  create: (ledger, { parameters }) => steeredPipeline(ledger, parameters, governor(ledger, parameters)),
};
