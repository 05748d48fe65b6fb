import { Colouring } from './colouring.js';
import { UnmetError } from './errors.js';

export interface Addition {
  /** Where the new cell went. */
  readonly slot: number;
  /** The slot with which that one traded connections to make room; -1 if it had room. */
  readonly exchanged: number;
  /** Each connection that changed from one of those two slots to the other. */
  readonly moves: { readonly input: number; readonly output: number; readonly from: number }[];
}

/** A matching for each slot of a cycle. A cell is added by changing two slots at most. */
export class SlotTable {
  private readonly colouring: Colouring;

  constructor(
    readonly ports: number,
    readonly slots: number,
  ) {
    this.colouring = new Colouring(ports, slots);
  }

  /** Each row must be a matching. */
  static of(rows: readonly ArrayLike<number>[]): SlotTable {
    const table = new SlotTable(rows[0].length, rows.length);
    rows.forEach((outputs, slot) => {
      for (let input = 0; input < outputs.length; input++)
        if (outputs[input] >= 0) table.colouring.place(input, outputs[input], slot);
    });
    return table;
  }

  /** -1 if the input is idle then. */
  outputOf(slot: number, input: number): number {
    return this.colouring.outputOf(input, slot);
  }

  rows(): number[][] {
    return Array.from({ length: this.slots }, (_, slot) =>
      Array.from({ length: this.ports }, (_, input) => this.outputOf(slot, input)),
    );
  }

  /** An entry of Paull's matrix. */
  slotsOf(input: number, output: number): number[] {
    const slots = [];
    for (let slot = 0; slot < this.slots; slot++) if (this.outputOf(slot, input) === output) slots.push(slot);
    return slots;
  }

  /** Takes the first slot from `earliest` on, round the cycle, that is free at both ports, or else makes one. */
  add(input: number, output: number, earliest = 0): Addition {
    const { colouring, slots } = this;
    let [atInput, atOutput] = [-1, -1];
    for (let step = 0; step < slots; step++) {
      const slot = (earliest + step) % slots;
      const [isInputFree, isOutputFree] = [
        colouring.isFreeAtInput(input, slot),
        colouring.isFreeAtOutput(output, slot),
      ];
      if (isInputFree && isOutputFree) {
        colouring.place(input, output, slot);
        return { slot, exchanged: -1, moves: [] };
      }
      if (isInputFree && atInput < 0) atInput = slot;
      if (isOutputFree && atOutput < 0) atOutput = slot;
    }
    if (atInput < 0 || atOutput < 0)
      throw new UnmetError(
        `${atInput < 0 ? `input ${input}` : `output ${output}`} is overbooked: it uses all ${slots} slots already`,
      );
    const outputsIn = (slot: number): number[] =>
      Array.from({ length: this.ports }, (_, each) => this.outputOf(slot, each));
    const before = [atInput, atOutput].map((from) => ({ from, outputs: outputsIn(from) }));
    colouring.exchange(input, output, atInput, atOutput);
    const moves = before.flatMap(({ from, outputs }) =>
      outputs.flatMap((was, each) =>
        was >= 0 && this.outputOf(from, each) !== was ? { input: each, output: was, from } : [],
      ),
    );
    return { slot: atInput, exchanged: atOutput, moves };
  }

  /** The input must be busy in that slot. */
  clear(slot: number, input: number): void {
    this.colouring.remove(input, slot);
  }
}

/**
 * The longest that a cell waits for a pair's slots, which must be in order, if no run of w slots brings more than
 * burstCells + (w - 1) × the pair's rate. Some such traffic waits exactly this long.
 */
export function delayBound(slots: readonly number[], frameSlots: number, burstCells: number): number {
  const lateness = slots.map((slot, turn) => slot * slots.length - turn * frameSlots);
  const spread = lateness.reduce((a, b) => Math.max(a, b)) - lateness.reduce((a, b) => Math.min(a, b));
  return Math.floor((spread + burstCells * frameSlots) / slots.length) - 1;
}

/** Square, in whole cells for each frame. */
export type Rates = readonly (readonly number[])[];

export const MAX_TABLE_SLOTS = 4096;
