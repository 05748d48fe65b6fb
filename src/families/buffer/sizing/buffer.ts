import { z } from 'zod';
import { integer, parseProblem } from '../../../contract/problem.js';
import { InputError } from '../../../kernels/errors.js';
import { largestWhere } from '../../../kernels/search.js';
import { QUEUES } from '../design.js';
import { CANDIDATES, type Candidate, type Geometry, type Setting, type Traits } from './designs.js';
import { dramPart } from './memories.js';
import { DDR3_REFRESH_SHARE, fullBlockBytes, memoryNeeds, transferNs, type MemoryNeeds } from './rates.js';

export const lineRateGbps = z.number().min(0.01).max(10_000);
export const accessNs = z.number().min(0.1).max(1000);
export const roundTripMs = z.number().gt(0).max(60_000).default(200);
export const queueCount = integer(QUEUES.least, QUEUES.most);

const MOST_BLOCK_BYTES = 2 ** 16;

const questionSchema = z.strictObject({
  lineRateGbps,
  queues: queueCount,
  /** An id from MEMORY_PARTS. `accessNs` and `banks` override its figures. */
  part: z.string().optional(),
  accessNs: accessNs.optional(),
  /** The DRAMs or banks that can be busy at once. Default: the part's, else 8. */
  banks: integer(1, 4096).optional(),
  /** Lengthens the access. Default: DDR3's for a part's own access time, and none for a given one. */
  refreshShare: z.number().min(0).max(0.5).optional(),
  roundTripMs,
  tcpFlows: z.int().min(1).default(1),
  cellBytes: integer(16, 4096).default(64),
  minPacketBytes: integer(1, 65_536).default(64),
  /** Budgets, for the tail and head together and from a request to its data. */
  sramBytes: z.int().min(1).optional(),
  latencyNs: z.number().min(0).optional(),
});

export type BufferQuestion = z.input<typeof questionSchema>;

export interface SizedBuffer extends Traits {
  /** What `design` takes. */
  readonly parameters: Geometry['parameters'];
  readonly tailBytes: number;
  readonly headBytes: number;
  readonly sramBytes: number;
  /** Null if nothing bounds it. */
  readonly latencyNs: number | null;
  readonly fits: boolean;
  /** Why it does not fit. */
  readonly reasons: string[];
  /** The most queues, up to 2^20, at which it fits. Null if there is no budget. */
  readonly mostQueues: number | null;
}

export interface BufferAnswer {
  readonly needs: MemoryNeeds;
  /** As used: the access time includes refresh. */
  readonly dram: { accessNs: number; banks: number; fullBlockBytes: number };
  readonly cellBytes: number;
  readonly designs: SizedBuffer[];
  /** The name of a design, or null if none fits. */
  readonly recommended: string | null;
}

/** Every design side by side, at a cost that does not depend on the question. */
export function sizeBuffer(question: BufferQuestion): BufferAnswer {
  const asked = parseProblem(questionSchema, question);
  const { queues, cellBytes, sramBytes = Infinity, latencyNs = Infinity } = asked;
  const dram = dramOf(asked);
  const blockBytes = fullBlockBytes(asked.lineRateGbps, dram.accessNs);
  if (blockBytes > MOST_BLOCK_BYTES)
    throw new InputError(
      `the line rate and access time need a block of ${blockBytes} bytes, over the limit of ${MOST_BLOCK_BYTES}`,
    );
  const setting = { lineRateGbps: asked.lineRateGbps, queues, cellBytes, latencyNs, ...dram };
  const hasBudget = Math.min(sramBytes, latencyNs) < Infinity;
  const designs = CANDIDATES.map((candidate) => {
    const fitsWith = (count: number): boolean =>
      bestOf(candidate, { ...setting, queues: count }, sramBytes).fits;
    return {
      ...bestOf(candidate, setting, sramBytes),
      mostQueues: hasBudget ? largestWhere(QUEUES.most, fitsWith) : null,
    };
  });
  const fitting = designs.filter(({ fits }) => fits);
  return {
    needs: memoryNeeds(asked.lineRateGbps, asked.roundTripMs, asked.minPacketBytes, asked.tcpFlows),
    dram: { ...dram, fullBlockBytes: blockBytes },
    cellBytes,
    designs,
    recommended:
      fitting.sort((a, b) => drawbacks(a) - drawbacks(b) || a.sramBytes - b.sramBytes).at(0)?.name ?? null,
  };
}

function dramOf(asked: z.output<typeof questionSchema>): { accessNs: number; banks: number } {
  const part = asked.part === undefined ? undefined : dramPart(asked.part);
  const bareNs = asked.accessNs ?? part?.accessNs ?? undefined;
  if (bareNs === undefined)
    throw new InputError(
      part ? `${part.id} has no published access time, so give one` : 'give a DRAM part or an access time',
    );
  const refresh = asked.refreshShare ?? (asked.accessNs === undefined ? DDR3_REFRESH_SHARE : 0);
  return { accessNs: bareNs / (1 - refresh), banks: asked.banks ?? part?.banks ?? 8 };
}

/** Each drawback outweighs all those after it. */
function drawbacks({ order, isProven, evidence, strandsDram, padsPackets }: Traits): number {
  return [order === 'none', !isProven, evidence === 'simulation', strandsDram, padsPackets].reduce(
    (rank, has) => 2 * rank + Number(has),
    0,
  );
}

/** The least SRAM, of those that fit if any do. Sizes within 1% count as a tie, which the simpler wins. */
function bestOf(candidate: Candidate, setting: Setting, sramBudget: number): Omit<SizedBuffer, 'mostQueues'> {
  const { name, design, order, isProven, evidence, restsOn, padsPackets, strandsDram } = candidate;
  const sized = candidate.geometries(setting).map(({ parameters, tailBytes, headBytes, latencyBytes }) => {
    const sramBytes = tailBytes + headBytes;
    const latencyNs =
      latencyBytes === null ? null : Math.round(1000 * transferNs(latencyBytes, setting.lineRateGbps)) / 1000;
    const reasons = [];
    if (sramBytes > sramBudget)
      reasons.push(`it needs ${sramBytes} bytes of SRAM, ${sramBytes - sramBudget} over the budget`);
    if ((latencyNs ?? Infinity) > setting.latencyNs)
      reasons.push(
        latencyNs === null
          ? 'nothing bounds its latency'
          : `its latency is ${Math.ceil(latencyNs)} ns, over the budget of ${setting.latencyNs}`,
      );
    return { parameters, tailBytes, headBytes, sramBytes, latencyNs, fits: reasons.length === 0, reasons };
  });
  const choices = sized.some(({ fits }) => fits) ? sized.filter(({ fits }) => fits) : sized;
  const leastBytes = Math.min(...choices.map(({ sramBytes }) => sramBytes));
  const [best] = choices.filter(({ sramBytes }) => sramBytes <= 1.01 * leastBytes);
  return { name, design, ...best, order, isProven, evidence, restsOn, padsPackets, strandsDram };
}
