import { UNTIMED, type Lap, type Population, type SlotTable } from '../racks/population.js';
import { Quotas, type QuotaSolver } from '../racks/quotas.js';

/** Ford and Fulkerson's augmenting paths on the network source → rows → columns → sink. */
export class MaxFlow implements QuotaSolver {
  private readonly isSeen: Uint8Array;

  constructor(private readonly quotas: Quotas) {
    this.isSeen = new Uint8Array(2 * quotas.size);
  }

  begin(): void {
    this.quotas.chosen.fill(0);
  }

  finish(): boolean {
    const { size, rowsLeft, columnsLeft } = this.quotas;
    for (let row = 0; row < size; row++) {
      for (; rowsLeft[row] > 0; rowsLeft[row]--) {
        this.isSeen.fill(0);
        if (!this.leaveRow(row)) return false;
      }
    }
    return columnsLeft.every((left) => left === 0);
  }

  private leaveRow(row: number): boolean {
    const { quotas, isSeen } = this;
    const { size, allowed, chosen, columnsLeft } = quotas;
    isSeen[row] = 1;
    // Looking for the sink before going deeper keeps the paths short.
    for (const wantsSink of [true, false]) {
      for (let column = 0; column < size; column++) {
        if (isSeen[size + column] || columnsLeft[column] > 0 !== wantsSink) continue;
        if (!quotas.has(allowed, row, column) || quotas.has(chosen, row, column)) continue;
        if (wantsSink) columnsLeft[column]--;
        else if (!this.leaveColumn(column)) continue;
        quotas.flip(chosen, row, column);
        return true;
      }
    }
    return false;
  }

  private leaveColumn(column: number): boolean {
    const { quotas, isSeen } = this;
    isSeen[quotas.size + column] = 1;
    for (let row = 0; row < quotas.size; row++) {
      if (isSeen[row] || !quotas.has(quotas.chosen, row, column) || !this.leaveRow(row)) continue;
      quotas.flip(quotas.chosen, row, column);
      return true;
    }
    return false;
  }
}

/** What each pair of groups is still owed, as a frame's slots are filled one by one. */
export class GroupDebts {
  /** M, row by row. */
  readonly owed: Int32Array;
  /** P: what each pair must get in this slot. */
  readonly certain: Int32Array;
  readonly quotas: Quotas;
  slotsLeft: number;

  constructor(private readonly population: Population) {
    const { groups, sizes, cards } = population;
    this.owed = new Int32Array(groups * groups).map(
      (_, pair) => sizes[Math.floor(pair / groups)] * sizes[pair % groups],
    );
    this.certain = new Int32Array(groups * groups);
    this.quotas = new Quotas(groups);
    this.slotsLeft = cards;
  }

  /** Asks which of the pairs that are owed a fraction more get one more connection now. */
  pose(): void {
    const { owed, certain, slotsLeft } = this;
    const { size, words, allowed, rowsLeft, columnsLeft } = this.quotas;
    rowsLeft.set(this.population.sizes);
    columnsLeft.set(this.population.sizes);
    allowed.fill(0);
    for (let row = 0, pair = 0; row < size; row++) {
      for (let column = 0; column < size; column++, pair++) {
        let rest = owed[pair];
        certain[pair] = 0;
        if (rest >= slotsLeft) {
          const whole = (certain[pair] = (rest / slotsLeft) | 0);
          rest -= whole * slotsLeft;
          rowsLeft[row] -= whole;
          columnsLeft[column] -= whole;
        }
        allowed[row * words + (column >> 5)] |= (-rest >>> 31) << column;
      }
    }
  }

  /** Pays the answer, and writes each group's receiving groups in rising order. */
  settle(letters: Uint16Array): void {
    const { owed, certain } = this;
    const { size, words, chosen } = this.quotas;
    for (let row = 0, pair = 0, at = 0; row < size; row++) {
      for (let column = 0; column < size; column++, pair++) {
        const count = certain[pair] + ((chosen[row * words + (column >> 5)] >>> column) & 1);
        owed[pair] -= count;
        for (const end = at + count; at < end; at++) letters[at] = column;
      }
    }
    this.slotsLeft--;
  }
}

/** The G-G schedule. In each slot, a group's entries list the groups that it reaches, in rising order. */
export function scheduleGroups(
  population: Population,
  Solver: new (quotas: Quotas) => QuotaSolver,
  lap: Lap<'greedy' | 'back-trace' | 'update'> = UNTIMED,
): SlotTable {
  const { cards } = population;
  const table = new Uint16Array(cards * cards);
  const debts = new GroupDebts(population);
  const solver = new Solver(debts.quotas);
  for (let slot = 0; slot < cards; slot++) {
    debts.pose();
    lap('update');
    solver.begin();
    lap('greedy');
    if (!solver.finish()) throw new RangeError(`the flow for slot ${slot} does not saturate`);
    lap('back-trace');
    debts.settle(table.subarray(slot * cards));
  }
  return table;
}
