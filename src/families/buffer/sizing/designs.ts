// Each design's SRAM and latency on a given line and DRAM.
import {
  cfdsSizes,
  ecqfHeadUnits,
  ecqfLookaheadSlots,
  mdqfpQueueUnits,
  mdqfQueueUnits,
  polledBlocks,
  polledBlocksPerDram,
  sphsdLatencySlots,
  tailCacheUnits,
} from '../bounds.js';
import { dramsForBlock, fullBlockBytes, fullBlockCells, transferNs } from './rates.js';

export interface Setting {
  readonly lineRateGbps: number;
  readonly queues: number;
  readonly accessNs: number;
  readonly banks: number;
  readonly cellBytes: number;
  /** Infinity if there is no budget. */
  readonly latencyNs: number;
}

export interface Geometry {
  readonly parameters: Readonly<Record<string, number | string>>;
  readonly tailBytes: number;
  readonly headBytes: number;
  /** In the time of a byte on the line. Null if nothing bounds it. */
  readonly latencyBytes: number | null;
}

export interface Traits {
  /** The design's id, with the head policy where it has several. */
  readonly name: string;
  /** A catalogue id. */
  readonly design: string;
  readonly order: 'strict' | 'per-flow' | 'none';
  /** True only if a published proof gives every size and the latency, as they stand here. */
  readonly isProven: boolean;
  /** What backs the weakest of its bounds: a proof, a search of every state of small sizes, or simulation. */
  readonly evidence: 'proof' | 'search' | 'simulation';
  /** The same in words, bound by bound. */
  readonly restsOn: string;
  /** Packets are padded to whole cells or blocks, so awkward lengths need a faster buffer. */
  readonly padsPackets: boolean;
  /** It may refuse arrivals while part of the DRAM is free. */
  readonly strandsDram: boolean;
}

export interface Candidate extends Traits {
  /** Every way to build it that is worth comparing, the simplest first. */
  geometries(setting: Setting): Geometry[];
}

const MOST_DRAMS = 1024;
/** The top of the range that the design's author recommends: more DRAMs save little SRAM. */
const MOST_STRIPED_DRAMS = 20;

/** A block of one byte needs no cache, so the models start at two. */
function wideBlockBytes({ lineRateGbps, accessNs }: Setting): number {
  return Math.max(2, fullBlockBytes(lineRateGbps, accessNs));
}

function ecqfCaches(queues: number, blockUnits: number, unitBytes: number): Omit<Geometry, 'parameters'> {
  return {
    tailBytes: tailCacheUnits(queues, blockUnits) * unitBytes,
    headBytes: ecqfHeadUnits(queues, blockUnits) * unitBytes,
    latencyBytes: ecqfLookaheadSlots(queues, blockUnits) * unitBytes,
  };
}

function hsdEcqf(setting: Setting): Geometry[] {
  const [{ queues }, blockBytes] = [setting, wideBlockBytes(setting)];
  return [{ parameters: { queues, blockBytes, head: 'ecqf' }, ...ecqfCaches(queues, blockBytes, 1) }];
}

function hsdMdqf(setting: Setting): Geometry[] {
  const [{ queues }, blockBytes] = [setting, wideBlockBytes(setting)];
  return [
    {
      parameters: { queues, blockBytes, head: 'mdqf' },
      tailBytes: tailCacheUnits(queues, blockBytes),
      headBytes: queues * mdqfQueueUnits(queues, blockBytes),
      latencyBytes: 0,
    },
  ];
}

/** Lookahead starts to help past three blocks, and helps until Q + 2 of them. It takes all that the budget allows. */
function hsdMdqfp(setting: Setting): Geometry[] {
  const [{ queues, latencyNs, lineRateGbps }, blockBytes] = [setting, wideBlockBytes(setting)];
  const allowedSlots = Math.floor(latencyNs / transferNs(1, lineRateGbps));
  const lookaheadSlots = Math.max(3 * blockBytes + 1, Math.min(allowedSlots, (queues + 2) * blockBytes));
  return [
    {
      parameters: { queues, blockBytes, head: 'mdqfp', lookaheadSlots },
      tailBytes: tailCacheUnits(queues, blockBytes),
      headBytes: queues * Math.ceil(mdqfpQueueUnits(queues, blockBytes, lookaheadSlots)) + lookaheadSlots,
      latencyBytes: lookaheadSlots,
    },
  ];
}

/** Accesses start only on the ticks of its period, so the tail, the head and a request may each wait for one. */
function pingPong(setting: Setting): Geometry[] {
  const [{ queues }, blockBytes] = [setting, Math.max(2, Math.ceil(wideBlockBytes(setting) / 2))];
  const waitBytes = blockBytes - 1;
  return [
    {
      parameters: { queues, blockBytes },
      tailBytes: tailCacheUnits(queues, blockBytes) + waitBytes,
      headBytes: ecqfHeadUnits(queues, blockBytes) + waitBytes,
      latencyBytes: ecqfLookaheadSlots(queues, blockBytes) + waitBytes,
    },
  ];
}

function wideBlockCells({ lineRateGbps, accessNs, cellBytes }: Setting): number {
  return Math.max(2, fullBlockCells(lineRateGbps, accessNs, cellBytes));
}

function rads(setting: Setting): Geometry[] {
  const [{ queues, cellBytes }, blockCells] = [setting, wideBlockCells(setting)];
  return [{ parameters: { queues, blockCells, cellBytes }, ...ecqfCaches(queues, blockCells, cellBytes) }];
}

/** A smaller block shrinks the caches but lengthens the request register, so every block is tried. */
function cfds(setting: Setting): Geometry[] {
  const [{ queues, banks, cellBytes }, fullCells] = [setting, wideBlockCells(setting)];
  const geometries = [];
  for (
    let blockCells = fullCells;
    blockCells >= 1 && banks % (fullCells / blockCells) === 0;
    blockCells /= 2
  ) {
    const { registerLength, latencySlots } = cfdsSizes(queues, fullCells, blockCells, banks);
    // A fetch may first have to wait for the scheduler's next step.
    const delaySlots = latencySlots > 0 ? latencySlots + Math.ceil(blockCells / 2) - 1 : 0;
    geometries.push({
      parameters: { queues, fullBlockCells: fullCells, blockCells, banks, cellBytes },
      // A block stays in the tail while its write waits in the register.
      tailBytes: (queues * (blockCells - 1) + blockCells * registerLength) * cellBytes,
      // A cell that bypasses the DRAM waits in the head for the whole delay, which equation 4 leaves out.
      headBytes: (ecqfHeadUnits(queues, blockCells) + delaySlots) * cellBytes,
      latencyBytes: (ecqfLookaheadSlots(queues, blockCells) + delaySlots) * cellBytes,
    });
  }
  return geometries;
}

/** Blocks are as few cells as the banks allow, since each packet is padded to whole blocks. */
function phsd(setting: Setting): Geometry[] {
  const { queues, banks, cellBytes, lineRateGbps, accessNs } = setting;
  const blockBytes =
    cellBytes * Math.ceil(dramsForBlock(lineRateGbps, accessNs, cellBytes) / Math.min(banks, MOST_DRAMS));
  const drams = dramsForBlock(lineRateGbps, accessNs, blockBytes);
  return [
    {
      parameters: { queues, drams, blockBytes },
      tailBytes: drams * polledBlocksPerDram(queues, drams) * blockBytes,
      headBytes: 0,
      latencyBytes: (queues * (drams - 1) + drams) * blockBytes,
    },
  ];
}

function sphsd(headBlocks: (queues: number, drams: number) => number): Candidate['geometries'] {
  return ({ queues, banks, cellBytes, lineRateGbps, accessNs }) => {
    const drams = Math.min(banks, MOST_STRIPED_DRAMS, dramsForBlock(lineRateGbps, accessNs, cellBytes));
    const blockBytes = Math.ceil(fullBlockBytes(lineRateGbps, accessNs) / drams);
    return [
      {
        parameters: { queues, drams, blockBytes },
        // F full blocks, and for each flow an unfinished one and one that a short-cut lets it send early.
        tailBytes: (2 * queues + polledBlocks(queues, drams)) * blockBytes,
        headBytes: headBlocks(queues, drams) * blockBytes,
        latencyBytes: sphsdLatencySlots(queues, drams) * blockBytes,
      },
    ];
  };
}

function candidate(
  name: string,
  geometries: Candidate['geometries'],
  traits: Pick<Traits, 'evidence' | 'restsOn'> & Partial<Traits>,
): Candidate {
  const usual = { design: name, order: 'strict', padsPackets: false, strandsDram: false } as const;
  return { name, ...usual, ...traits, isProven: traits.evidence === 'proof', geometries };
}

export const CANDIDATES: readonly Candidate[] = [
  candidate('hsd-ecqf', hsdEcqf, {
    design: 'hsd',
    evidence: 'proof',
    restsOn: "Iyer's theorems for the tail and for ECQF",
  }),
  candidate('hsd-mdqf', hsdMdqf, {
    design: 'hsd',
    evidence: 'proof',
    restsOn: "Iyer's theorems for the tail and for MDQF",
  }),
  candidate('hsd-mdqfp', hsdMdqfp, {
    design: 'hsd',
    evidence: 'simulation',
    restsOn:
      "Iyer's theorem for the tail, and simulation for the head, whose published formula had to be amended",
  }),
  candidate('ping-pong', pingPong, {
    strandsDram: true,
    evidence: 'simulation',
    restsOn: "ECQF's theorems, and simulation for the b - 1 that Heddle adds to each size and to the latency",
  }),
  candidate('rads', rads, {
    padsPackets: true,
    evidence: 'proof',
    restsOn: "Iyer's theorems for the tail and for ECQF, counted in cells",
  }),
  candidate('cfds', cfds, {
    padsPackets: true,
    strandsDram: true,
    evidence: 'simulation',
    restsOn:
      'a search of small sizes for the request register, ' +
      'and counting arguments and simulation for the tail, the head and the latency',
  }),
  candidate('phsd', phsd, {
    order: 'none',
    padsPackets: true,
    evidence: 'proof',
    restsOn:
      "its authors' proofs, as Mutter gives them, rounded up for each DRAM and with the access added to the wait",
  }),
  candidate('phsd-iom', (setting) => phsd(setting).map((each) => ({ ...each, latencyBytes: null })), {
    order: 'per-flow',
    padsPackets: true,
    evidence: 'simulation',
    restsOn: "phsd's tail; its latency has been simulated, and no bound is known",
  }),
  candidate(
    'sphsd-mirbd',
    sphsd((queues, drams) => sphsdLatencySlots(queues, drams) + queues),
    {
      evidence: 'search',
      restsOn:
        'a search of small sizes for the tail and the latency, from which the head follows; ' +
        'the room for short-cuts in the tail is counted, and checked by simulation',
    },
  ),
  candidate(
    'sphsd-marbd',
    sphsd((queues, drams) => polledBlocks(queues, drams) + drams + queues),
    {
      evidence: 'simulation',
      restsOn: "sphsd-mirbd's tail, and simulation alone for the head and the latency",
    },
  ),
];
