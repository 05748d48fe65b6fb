import { z } from 'zod';
import type { CatalogueEntry } from '../../../contract/catalogue.js';
import { integer, parseProblem } from '../../../contract/problem.js';
import { MUTTER } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { Random } from '../../../kernels/random.js';
import { State } from '../../../machines/state.js';
import { checkDepartures, type DramAccess } from '../checker-memories.js';
import { NONE } from '../logic/free-list.js';
import { accessNs, lineRateGbps } from '../sizing/buffer.js';
import { roundUp, transferNs } from '../sizing/rates.js';

const MOST_ROUND_SLOTS = 256;
const MOST_SLOTS = 2 ** 18;

/** DRAMs with no cache before them, for blocks that come with their departure slots. Each works once a round. */
export class ParallelDrams {
  /** A DRAM gives up at most one block a round, so the departure round serves as the address. */
  private readonly cells: Int32Array;
  /** By departure slot: the DRAM to read. */
  private readonly timetable: Int32Array;
  private readonly lastWorkedRound: Int32Array;

  /** Each DRAM holds `rounds` blocks, so a block must leave within `rounds` − 1 rounds of the one it came in. */
  constructor(
    state: State,
    private readonly roundSlots: number,
    private readonly drams: number,
    private readonly rounds: number,
  ) {
    this.cells = state.int32(rounds * drams, NONE);
    this.timetable = state.int32(rounds * roundSlots, NONE);
    this.lastWorkedRound = state.int32(drams, NONE);
  }

  /** Gives the DRAM written, or NONE if each has a conflict. */
  write(slot: number, block: number, departureSlot: number): number {
    const [round, departureRound] = [this.roundOf(slot), this.roundOf(departureSlot)];
    if (departureRound <= round || departureRound >= round + this.rounds)
      throw new InputError(
        `slot ${slot}: departure slot ${departureSlot} must be in a later round of ${this.roundSlots} slots, and under ${this.rounds} rounds away`,
      );
    const entry = departureSlot % this.timetable.length;
    if (this.timetable[entry] !== NONE)
      throw new InputError(`slot ${slot}: another block already departs in slot ${departureSlot}`);
    for (let dram = 0; dram < this.drams; dram++) {
      const isBusy = this.lastWorkedRound[dram] === round || this.cells[this.cellOf(dram, round)] !== NONE;
      if (isBusy || this.cells[this.cellOf(dram, departureRound)] !== NONE) continue;
      this.cells[this.cellOf(dram, departureRound)] = block;
      this.lastWorkedRound[dram] = round;
      this.timetable[entry] = dram;
      return dram;
    }
    return NONE;
  }

  /** Must be called for every slot in turn. */
  read(slot: number): DramAccess | undefined {
    const [entry, round] = [slot % this.timetable.length, this.roundOf(slot)];
    const dram = this.timetable[entry];
    if (dram === NONE) return undefined;
    const block = this.cells[this.cellOf(dram, round)];
    this.cells[this.cellOf(dram, round)] = this.timetable[entry] = NONE;
    this.lastWorkedRound[dram] = round;
    return { kind: 'read', slot, dram, block };
  }

  private roundOf(slot: number): number {
    return Math.floor(slot / this.roundSlots);
  }

  private cellOf(dram: number, round: number): number {
    return (round % this.rounds) * this.drams + dram;
  }
}

const problemSchema = z.strictObject({
  lineRateGbps,
  accessNs,
  blockBytes: integer(1, 65_536),
  /** Default: 3N − 1. */
  drams: integer(1, 3 * MOST_ROUND_SLOTS).optional(),
  /** For the block that arrives in each slot, or null for an idle one. Without it, `slots` are drawn at full load. */
  departures: z.array(integer(0, MOST_SLOTS).nullable()).max(MOST_SLOTS).optional(),
  slots: integer(1, MOST_SLOTS / 2).default(10_000),
  seed: z.uint32().default(1),
});

export interface ParallelDramRun {
  /** N: the block times in one access. */
  readonly roundSlots: number;
  readonly safeDrams: number;
  readonly drams: number;
  readonly dramsUsed: number;
  readonly delivered: number;
  /** The first block that found no DRAM. */
  readonly firstConflictSlot: number | null;
  readonly violation: string | null;
  /** For listed departures: each block's DRAM. */
  readonly placements?: (number | null)[];
}

export function runParallelDram(problem: z.input<typeof problemSchema>): ParallelDramRun {
  const asked = parseProblem(problemSchema, problem);
  const roundSlots = roundUp(asked.accessNs / transferNs(asked.blockBytes, asked.lineRateGbps));
  if (roundSlots > MOST_ROUND_SLOTS)
    throw new InputError(
      `blockBytes is too small: an access lasts ${roundSlots} blocks, over the limit of ${MOST_ROUND_SLOTS}`,
    );
  const safeDrams = 3 * roundSlots - 1;
  const { drams = safeDrams, departures = shuffledDepartures(asked.slots, roundSlots, asked.seed) } = asked;
  const lastSlot = departures.reduce<number>((last, slot) => Math.max(last, slot ?? 0), departures.length);
  const longestStay = departures.reduce<number>(
    (most, slot, arrival) => Math.max(most, (slot ?? 0) - arrival),
    0,
  );
  const memory = new ParallelDrams(new State(), roundSlots, drams, Math.ceil(longestStay / roundSlots) + 1);
  const accesses: DramAccess[] = [];
  const placements = departures.map((): number | null => null);
  let firstConflictSlot: number | null = null;
  for (let slot = 0; slot <= lastSlot; slot++) {
    const [read, departure] = [memory.read(slot), departures.at(slot) ?? null];
    if (read) accesses.push(read);
    if (departure === null) continue;
    const dram = memory.write(slot, slot, departure);
    if (dram === NONE) firstConflictSlot ??= slot;
    else accesses.push({ kind: 'write', slot, dram: (placements[slot] = dram), block: slot });
  }
  return {
    roundSlots,
    safeDrams,
    drams,
    dramsUsed: new Set(accesses.map(({ dram }) => dram)).size,
    delivered: accesses.filter(({ kind }) => kind === 'read').length,
    firstConflictSlot,
    violation: checkDepartures(departures, accesses, { roundSlots, drams }) ?? null,
    ...(asked.departures && { placements }),
  };
}

/** A block in every slot, each leaving in a slot drawn from the free ones of the next few rounds. */
function shuffledDepartures(slots: number, roundSlots: number, seed: number): number[] {
  const random = new Random(seed);
  let open: number[] = [];
  return Array.from({ length: slots }, (_, slot) => {
    if (slot % roundSlots === 0) {
      open = open.filter((departure) => departure >= slot + roundSlots);
      for (let offset = slot === 0 ? roundSlots : 4 * roundSlots; offset < 5 * roundSlots; offset++)
        open.push(slot + offset);
    }
    return open.splice(random.below(open.length), 1)[0];
  });
}

export const parallelDram: CatalogueEntry = {
  id: 'parallel-dram',
  summary: 'Parallel DRAMs with no cache, for blocks whose departure is known when they arrive',
  guarantee: 'no conflict with 3N − 1 DRAMs, where an access lasts N blocks',
  source: MUTTER,
  roles: ['sizing'],
  example: 'heddle solve parallel-dram examples/buffer/parallel-dram.yaml',
  solve: (problem) => runParallelDram(problem as z.input<typeof problemSchema>),
};
