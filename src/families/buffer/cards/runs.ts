import type { Plane } from '../../../contract/schedule.js';
import { atLeast } from '../../../kernels/arrays.js';

/**
 * A frame's circuits as each card meets them, by input and then by time, with what the card does on each.
 * Fetch j of a run starts at `start` + j × block, and the fabric runs one DRAM access behind the fetches.
 */
export class Runs {
  count = 0;
  /** Input i has runs firstOf[i] to firstOf[i + 1] - 1. */
  readonly firstOf: Int32Array;
  output = new Int32Array(0);
  /** The first slot in which a cell can be read, and how many such slots there are. */
  start = new Int32Array(0);
  slots = new Int32Array(0);
  reads = new Int32Array(0);
  fetches = new Int32Array(0);

  constructor(readonly ports: number) {
    this.firstOf = new Int32Array(ports + 1);
  }

  /** Lays the runs out. Their reads and fetches are for the caller to fill in. */
  load(plane: Plane, reconfigSlots: number, leadInSlots: number): this {
    const { ports, firstOf } = this;
    const most = 'circuits' in plane ? plane.circuits.length : ports * plane.configurations.length;
    for (const name of ['output', 'start', 'slots', 'reads', 'fetches'] as const)
      this[name] = atLeast(this[name], most);
    const circuits =
      'circuits' in plane ? plane.circuits.toSorted((a, b) => a.input - b.input || a.start - b.start) : [];
    const configurations = 'circuits' in plane ? [] : plane.configurations;
    this.count = 0;
    for (let input = 0; input < ports; input++) {
      while (this.count < circuits.length && circuits[this.count].input === input) {
        const { output, start, slots } = circuits[this.count];
        this.add(output, start + leadInSlots, slots - leadInSlots);
      }
      for (let index = 0, end = 0; index < configurations.length; index++) {
        const { slots, outputs } = configurations[index];
        end += reconfigSlots + slots;
        if (outputs[input] >= 0) this.add(outputs[input], end - slots + leadInSlots, slots - leadInSlots);
      }
      firstOf[input + 1] = this.count;
    }
    return this;
  }

  private add(output: number, start: number, slots: number): void {
    const run = this.count++;
    this.output[run] = output;
    this.start[run] = start;
    this.slots[run] = Math.max(0, slots);
  }
}
