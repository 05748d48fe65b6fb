// The line cards' sections and tables as they cross the wire. docs/protocol.md gives the layouts.
import { SECTION_HEADER_BYTES, type Section, type SectionKind } from '../../../contract/board.js';
import type { TableSize } from '../../../contract/driver.js';
import { readSection } from '../../../contract/sections.js';
import { bitsFor, BitWriter } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import { TableCodec } from '../../circuit/loop/table.js';
import type { CardBoard } from './board.js';
import type { Runs } from './runs.js';

export interface RefillHeader {
  /** The hash of the credits that the plan starts from. */
  readonly basis: number;
  readonly leadInSlots: number;
  readonly wholeBlocks: boolean;
}

/** A queue's limit is its card's `least`, plus its `steps` times its card's `step`. */
export interface LimitTable {
  readonly least: Float64Array;
  readonly step: Float64Array;
  readonly steps: Uint8Array;
}

/** As a queue's `steps`: it may hold the whole memory. */
export const NO_LIMIT = 7;

const [NO_READS, FULL_RUN, PART_RUN] = [0, 1, 2];
const HEADER_BITS = 32 + 15 + 1;
/** Four bytes of varint. */
const CREDIT_WORD_BITS = 28;

export const DROP_CAUSES = ['limit', 'memory', 'tail'] as const;

/** The first values of the `card-counters` table. They wrap at 2^32. */
export const COUNTERS = [
  'ownRuleFrames',
  'misses',
  'overflows',
  'conflicts',
  'firstFailureFrame',
  'firstFailureSlot',
  'firstFailureQueue',
  'peakHeadCells',
  'peakTailCells',
  ...DROP_CAUSES,
] as const;
export type Counters = Record<(typeof COUNTERS)[number], number>;

/** After the counters come this many queues that have dropped cells, in turn: the queue, then a count for each cause. */
export const DROP_ROWS = 4;

export class CardCodec {
  private readonly tables: TableCodec;
  private readonly creditBits: number;
  private readonly creditsPerWord: number;

  constructor(private readonly board: CardBoard) {
    this.tables = new TableCodec(board);
    this.creditBits = Math.max(1, bitsFor(board.blockCells - 1));
    this.creditsPerWord = Math.floor(CREDIT_WORD_BITS / this.creditBits);
  }

  /** Only a queue's last run is partial, and a card's runs share one frame, which limits their widths together. */
  worstBytes(hasLimitTable: boolean): number {
    const { ports, tableDepth, frameSlots, memoryCells } = this.board;
    const partRuns = Math.min(ports, tableDepth);
    const cardBits =
      3 * tableDepth + Math.ceil(partRuns * (1 + Math.max(1, Math.log2(frameSlots / partRuns))));
    const limitBits = hasLimitTable
      ? 2 * bitsFor(memoryCells) + ports * bitsFor(NO_LIMIT)
      : bitsFor(memoryCells);
    return (
      2 * SECTION_HEADER_BYTES +
      Math.ceil((HEADER_BITS + ports * cardBits) / 8) +
      Math.ceil((ports * limitBits) / 8)
    );
  }

  get reportedTables(): TableSize[] {
    return [
      { values: Math.ceil(this.board.ports ** 2 / this.creditsPerWord), largest: 2 ** CREDIT_WORD_BITS - 1 },
      { values: COUNTERS.length + DROP_ROWS * (1 + DROP_CAUSES.length), largest: 2 ** 32 - 1 },
    ];
  }

  packRefills(
    { basis, leadInSlots, wholeBlocks }: RefillHeader,
    { count, slots, reads, fetches }: Runs,
  ): Section {
    const { blockCells } = this.board;
    const bits = new BitWriter();
    bits.write(basis, 32);
    bits.write(leadInSlots, 15);
    bits.write(Number(wholeBlocks), 1);
    for (let run = 0; run < count; run++) {
      const form = reads[run] === 0 ? NO_READS : reads[run] === slots[run] ? FULL_RUN : PART_RUN;
      const extraFetch = fetches[run] - ((reads[run] / blockCells) | 0);
      bits.write(form + 4 * extraFetch, 3);
      if (form === PART_RUN) bits.write(reads[run], bitsFor(slots[run]));
    }
    return { kind: 'refills', payload: bits.finish() };
  }

  /** Fills `runs` from the program's circuits and refills. Undefined if it has no refills. */
  unpackRefills(sections: readonly Section[], runs: Runs): RefillHeader | undefined {
    const { blockCells, reconfigSlots } = this.board;
    return readSection(sections, 'refills', (bits) => {
      const header = { basis: bits.read(32), leadInSlots: bits.read(15), wholeBlocks: bits.read(1) === 1 };
      const { count, slots, reads, fetches } = runs.load(
        this.tables.unpack(sections).planes[0],
        reconfigSlots,
        header.leadInSlots,
      );
      for (let run = 0; run < count; run++) {
        const code = bits.read(3);
        reads[run] = (code & 3) === PART_RUN ? bits.read(bitsFor(slots[run])) : (code & 3) * slots[run];
        if ((code & 3) > PART_RUN || reads[run] > slots[run])
          throw new InputError(`run ${run} of the refills reads past its circuit`);
        fetches[run] = ((reads[run] / blockCells) | 0) + (code >> 2);
      }
      return header;
    });
  }

  packLimits(limits: ArrayLike<number>): Section {
    const bits = new BitWriter();
    for (let card = 0; card < limits.length; card++)
      bits.write(limits[card], bitsFor(this.board.memoryCells));
    return { kind: 'queue-limits', payload: bits.finish() };
  }

  packLimitTable({ least, step, steps }: LimitTable): Section {
    const { ports, memoryCells } = this.board;
    const bits = new BitWriter();
    for (let card = 0; card < ports; card++) {
      bits.write(least[card], bitsFor(memoryCells));
      bits.write(step[card], bitsFor(memoryCells));
      for (let output = 0; output < ports; output++)
        bits.write(steps[card * ports + output], bitsFor(NO_LIMIT));
    }
    return { kind: 'limit-table', payload: bits.finish() };
  }

  /** Fills in each queue's limit, row by row, from either section. False if the program has neither. */
  unpackLimits(sections: readonly Section[], limits: Float64Array): boolean {
    const { ports, memoryCells, hasLimitTable } = this.board;
    const read = (kind: SectionKind, stepsBits: number): boolean | undefined =>
      readSection(sections, kind, (bits) => {
        for (let card = 0; card < ports; card++) {
          const least = bits.read(bitsFor(memoryCells));
          const step = stepsBits > 0 ? bits.read(bitsFor(memoryCells)) : 0;
          for (let output = 0; output < ports; output++) {
            const steps = bits.read(stepsBits);
            limits[card * ports + output] = steps === NO_LIMIT ? memoryCells : least + step * steps;
          }
        }
        return true;
      });
    return (
      (hasLimitTable ? read('limit-table', bitsFor(NO_LIMIT)) : undefined) ?? read('queue-limits', 0) ?? false
    );
  }

  packCredits(credits: Int32Array): Uint32Array {
    const { creditBits, creditsPerWord } = this;
    const words = new Uint32Array(Math.ceil(credits.length / creditsPerWord));
    for (let queue = 0; queue < credits.length; queue++) {
      words[(queue / creditsPerWord) | 0] |= credits[queue] << ((queue % creditsPerWord) * creditBits);
    }
    return words;
  }

  unpackCredits(words: Uint32Array, credits: Int32Array): void {
    const { creditBits, creditsPerWord } = this;
    for (let queue = 0; queue < credits.length; queue++) {
      credits[queue] =
        (words[(queue / creditsPerWord) | 0] >>> ((queue % creditsPerWord) * creditBits)) &
        ~(-1 << creditBits);
    }
  }
}
