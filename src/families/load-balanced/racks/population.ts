import { largest, sum } from '../../../kernels/arrays.js';
import { InputError, requireInteger } from '../../../kernels/errors.js';
import { MAX_PORTS } from '../../../kernels/matrix.js';

export const MAX_GROUPS = 128;

/** The cards present in each group, numbered group by group. */
export class Population {
  readonly groups: number;
  readonly cards: number;
  readonly sizes: Int32Array;
  readonly largestSize: number;
  /** Group g has the cards from firstCard[g] to firstCard[g + 1] - 1. */
  readonly firstCard: Int32Array;
  readonly groupOf: Int32Array;

  constructor(sizes: ArrayLike<number>) {
    this.groups = requireInteger('the number of groups', sizes.length, 1, MAX_GROUPS);
    this.sizes = Int32Array.from(sizes, (size, group) =>
      requireInteger(`the cards of group ${group}`, size, 0, MAX_PORTS),
    );
    this.cards = sum(this.sizes);
    if (this.cards > MAX_PORTS)
      throw new InputError(`the population has ${this.cards} cards; the limit is ${MAX_PORTS}`);
    this.largestSize = largest(this.sizes);
    this.firstCard = new Int32Array(this.groups + 1);
    this.groupOf = new Int32Array(this.cards);
    this.sizes.forEach((size, group) => {
      this.firstCard[group + 1] = this.firstCard[group] + size;
      this.groupOf.fill(group, this.firstCard[group], this.firstCard[group + 1]);
    });
  }

  /** K: the switches that must join one group to another. */
  links(from: number, to: number): number {
    return this.cards && Math.ceil((this.sizes[from] * this.sizes[to]) / this.cards);
  }

  /** α: the links of the largest group, which are necessary and sufficient. */
  get switchesNeeded(): number {
    const busiest = this.sizes.indexOf(this.largestSize);
    return this.sizes.reduce((total, _size, group) => total + this.links(busiest, group), 0);
  }
}

/** A frame of N slots for N cards. Entry slot × N + card names the card, or the group, that it reaches. */
export type SlotTable = Uint16Array;

/** One row a card, as users see a schedule. */
export function rowsByCard(cards: number, table: SlotTable): number[][] {
  const indexes = Array.from({ length: cards }, (_, index) => index);
  return indexes.map((card) => indexes.map((slot) => table[slot * cards + card]));
}

/** Called as each phase of a computation ends, by callers that time them. */
export type Lap<Phase extends string> = (phase: Phase) => void;
export const UNTIMED = (): void => undefined;
