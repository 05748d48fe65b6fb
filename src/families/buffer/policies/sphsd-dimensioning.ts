import { z } from 'zod';
import type { CatalogueEntry } from '../../../contract/catalogue.js';
import { integer, parseProblem } from '../../../contract/problem.js';
import { MUTTER } from '../../../contract/sources.js';
import { InputError, UnmetError } from '../../../kernels/errors.js';
import { accessNs, lineRateGbps, queueCount, roundTripMs } from '../sizing/buffer.js';
import { busClock, dramsForBlock, memoryNeeds, roundUp, type BusClock } from '../sizing/rates.js';

const small = integer(1, 1024);

/** The chip and the plan default to a DDR3-1600K, with four accesses of two bursts in each access time. */
const questionSchema = z.strictObject({
  lineRateGbps,
  queues: queueCount,
  roundTripMs,
  chip: z
    .strictObject({
      pins: small,
      burstWords: small,
      clockNs: z.number().min(0.01).max(100),
      pinGbps: z.number().min(0.01).max(1000),
      pinGbit: z.number().min(0.001).max(1000),
    })
    .default({ pins: 4, burstWords: 8, clockNs: 1.25, pinGbps: 1.6, pinGbit: 0.25 }),
  plan: z
    .strictObject({ accesses: small, bursts: small, accessNs })
    .default({ accesses: 4, bursts: 2, accessNs: 55.6 }),
  /** Fixes the block. Without it, k is chosen from the range below. */
  blockBytes: integer(1, 65_536).optional(),
  leastDrams: small.default(8),
  mostDrams: small.default(20),
});

export type DimensioningQuestion = z.input<typeof questionSchema>;
type Asked = z.output<typeof questionSchema>;

interface Layout {
  readonly drams: number;
  readonly blockBytes: number;
  /** The chips of a group work in unison. */
  readonly groups: number;
  readonly groupPins: number;
}

export interface Dimensions extends Layout {
  readonly busUse: number;
  readonly capacityPins: number;
  readonly bandwidthPins: number;
  readonly totalPins: number;
  /** Pins beyond those needed, as a share of them. */
  readonly overdimensioning: number;
  readonly tailBytes: number;
  /** With the head that reads early. */
  readonly headBytes: number;
  /** For Ethernet on a bus one block wide. */
  readonly clock: BusClock;
}

/** From a DRAM chip and a plan of accesses to pins, groups, k, b and SRAM. */
export function dimensionSphsd(question: DimensioningQuestion): Dimensions {
  const asked = parseProblem(questionSchema, question);
  const { chip, plan, queues } = asked;
  const busUse = (plan.accesses * plan.bursts * (chip.burstWords / 2) * chip.clockNs) / plan.accessNs;
  if (busUse > 1) throw new InputError('plan: its bursts take longer than its accessNs');
  const needs = memoryNeeds(asked.lineRateGbps, asked.roundTripMs, 1);
  const capacityPins = roundUp((8 * needs.capacityBytes) / (1e9 * chip.pinGbit));
  const bandwidthPins = roundUp(needs.bandwidthGbps / (busUse * chip.pinGbps));
  const pins = Math.max(capacityPins, bandwidthPins);
  const layout =
    asked.blockBytes === undefined ? chooseDrams(asked, pins) : fromBlock(asked, asked.blockBytes, pins);
  const totalPins = layout.groups * layout.groupPins;
  return {
    busUse,
    capacityPins,
    bandwidthPins,
    ...layout,
    totalPins,
    overdimensioning: (totalPins - pins) / pins,
    tailBytes: Math.ceil((queues * (layout.drams + 1) * layout.blockBytes) / 2),
    headBytes: queues * (layout.drams + 1) * layout.blockBytes,
    clock: busClock(asked.lineRateGbps, layout.blockBytes),
  };
}

function fromBlock(asked: Asked, blockBytes: number, pins: number): Layout {
  const { chip, plan } = asked;
  const chipBits = chip.pins * plan.bursts * chip.burstWords;
  if ((8 * blockBytes) % chipBits !== 0)
    throw new InputError(
      `blockBytes must be a multiple of the ${chipBits} bits that one chip moves in an access`,
    );
  const groupPins = (chip.pins * 8 * blockBytes) / chipBits;
  const lineDrams = dramsForBlock(asked.lineRateGbps, plan.accessNs, blockBytes);
  // Where capacity needs more groups than the line does, each of them must take a share of the blocks.
  const groups = Math.max(Math.ceil(lineDrams / plan.accesses), Math.ceil(pins / groupPins));
  const drams = lineDrams > (groups - 1) * plan.accesses ? lineDrams : groups * plan.accesses;
  return { drams, blockBytes, groups, groupPins };
}

/** The fewest pins, then the largest k. */
function chooseDrams({ chip, plan, leastDrams, mostDrams }: Asked, pins: number): Layout {
  let best: Layout | undefined;
  for (let groups = Math.ceil(leastDrams / plan.accesses); groups * plan.accesses <= mostDrams; groups++) {
    const pinBits = plan.bursts * chip.burstWords;
    let groupPins = chip.pins * Math.ceil(pins / groups / chip.pins);
    while ((groupPins * pinBits) % 8 !== 0) groupPins += chip.pins;
    if (!best || groups * groupPins <= best.groups * best.groupPins)
      best = { drams: groups * plan.accesses, blockBytes: (groupPins * pinBits) / 8, groups, groupPins };
  }
  if (best) return best;
  throw new UnmetError(
    `no k from leastDrams ${leastDrams} to mostDrams ${mostDrams} is a multiple of the plan's ${plan.accesses} accesses`,
  );
}

export const sphsdDimensioning: CatalogueEntry = {
  id: 'sphsd-dimensioning',
  summary: 'From a DRAM chip to the pins, groups, block and SRAM of a semi-parallel buffer',
  guarantee: 'twice the line rate, and a round trip of capacity',
  source: MUTTER,
  roles: ['sizing'],
  example: 'heddle solve sphsd-dimensioning examples/buffer/sphsd-dimensioning.yaml',
  solve: (problem) => dimensionSphsd(problem as DimensioningQuestion),
};
