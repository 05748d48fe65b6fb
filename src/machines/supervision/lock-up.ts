import { sum } from '../../kernels/arrays.js';

/** A switch is locked up after this many spans in a row in which it carries less than this share of what it could. */
const SPANS = 2;
const LEAST_SHARE = 0.85;

/**
 * Watches a switch's throughput from its tallies: the cells offered for each output, then those delivered from
 * each input. Whatever is offered to an output, up to its line rate, could have been carried.
 */
export class LockUpWatch {
  /** In cells a slot, over the last whole span. */
  throughputByInput: number[] = [];
  /** The mean over the ports, of the throughput and of what could have been carried. */
  throughput = 0;
  admissibleLoad = 0;
  private start: { readonly slot: number; readonly tallies: Uint32Array } | undefined;
  private lowSpans = 0;

  get isLockedUp(): boolean {
    return this.lowSpans >= SPANS;
  }

  take(slot: number, tallies: Uint32Array): void {
    const ports = tallies.length >> 1;
    const start =
      this.start?.tallies.length === tallies.length && slot >= this.start.slot ? this.start : undefined;
    // A span has to outlast the delay of a sound switch, which can be a few N² slots.
    if (start && slot - start.slot < Math.max(2000, 8 * ports * ports)) return;
    this.start = { slot, tallies: tallies.slice() };
    if (!start || ports === 0) return;
    const rates = Array.from(
      tallies,
      (total, index) => ((total - start.tallies[index]) >>> 0) / (slot - start.slot),
    );
    this.throughputByInput = rates.slice(ports);
    this.throughput = sum(this.throughputByInput) / ports;
    this.admissibleLoad = sum(rates.slice(0, ports).map((offered) => Math.min(1, offered))) / ports;
    // At a trickle, a few cells held back at a span's end would look like a loss.
    const isLow = this.throughput < LEAST_SHARE * this.admissibleLoad - 0.01;
    this.lowSpans = isLow ? this.lowSpans + 1 : 0;
  }
}
