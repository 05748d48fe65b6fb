import { atLeast, extended } from '../../../../kernels/arrays.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';

/** A list of configurations under construction, in typed arrays that are reused from plan to plan. */
export class Draft {
  count = 0;
  /** A length of 0 marks a configuration that turned out not to be needed. */
  slots = new Float64Array(32);
  /** The demand's entry that input i serves in configuration k is at k × ports + i; -1 is idle. */
  entries = new Int32Array(0);
  private shortfall = new Float64Array(0);

  constructor(readonly ports: number) {}

  clear(): void {
    this.count = 0;
  }

  /** Adds a configuration and returns where its entries go. */
  add(slots: number): number {
    const index = this.count++;
    this.slots = extended(this.slots, this.count);
    this.entries = extended(this.entries, this.count * this.ports);
    this.slots[index] = slots;
    return index * this.ports;
  }

  /** The slots that it takes on one plane. */
  duration(reconfigSlots: number): number {
    let total = 0;
    for (let index = 0; index < this.count; index++) {
      if (this.slots[index] > 0) total += this.slots[index] + reconfigSlots;
    }
    return total;
  }

  /** Each entry's cells less the slots that it is given. `resize` keeps the result up to date. */
  shortfalls(demand: SparseMatrix): Float64Array {
    const shortfall = (this.shortfall = atLeast(this.shortfall, demand.count));
    for (let entry = 0; entry < demand.count; entry++) shortfall[entry] = demand.value[entry];
    for (let index = 0; index < this.count; index++) this.credit(index, this.slots[index]);
    return shortfall;
  }

  resize(index: number, slots: number): void {
    if (slots !== this.slots[index]) this.credit(index, slots - this.slots[index]);
    this.slots[index] = slots;
  }

  /** Shortens each configuration to what the others leave it to carry. */
  trim(demand: SparseMatrix): void {
    const { ports, entries } = this;
    const shortfall = this.shortfalls(demand);
    for (let index = 0; index < this.count; index++) {
      let spare = this.slots[index];
      for (let at = index * ports; at < (index + 1) * ports && spare > 0; at++) {
        if (entries[at] >= 0 && -shortfall[entries[at]] < spare) spare = -shortfall[entries[at]];
      }
      if (spare > 0) this.resize(index, this.slots[index] - spare);
    }
  }

  outputsOf(index: number, { column }: SparseMatrix): number[] {
    const { ports, entries } = this;
    const outputs = new Array<number>(ports);
    for (let input = 0; input < ports; input++) {
      const entry = entries[index * ports + input];
      outputs[input] = entry < 0 ? -1 : column[entry];
    }
    return outputs;
  }

  private credit(index: number, slots: number): void {
    const { ports, entries, shortfall } = this;
    for (let at = index * ports; at < (index + 1) * ports; at++) {
      if (entries[at] >= 0) shortfall[entries[at]] -= slots;
    }
  }
}
