import type { Offer } from '../checker-channels.js';
import { countUsed } from '../design.js';
import { COLLISION } from '../events.js';
import type { Ledger } from './ledger.js';

/** Delay lines of 0 to `places` - 1 slots before each output channel, seen as the slots in which they deliver. */
export class OutputLines {
  private readonly input: Int32Array;
  private readonly born: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly places: number,
  ) {
    this.input = ledger.state.int32(ledger.channels * places, -1);
    this.born = ledger.state.int32(ledger.channels * places);
  }

  isBooked(channel: number, delay: number): boolean {
    return this.input[this.cellOf(channel, delay)] >= 0;
  }

  enter(input: number, channel: number, delay: number, path = delay): void {
    const { ledger } = this;
    ledger.connect(input, 0, channel, path);
    const cell = this.cellOf(channel, delay);
    if (this.input[cell] >= 0) ledger.meters.fail(COLLISION, channel);
    this.input[cell] = input;
    this.born[cell] = ledger.meters.slot;
    if (delay > 0) ledger.store(input, ledger.meters.slot, delay);
  }

  deliver(): void {
    const { ledger, input, born } = this;
    for (let channel = 0, cell = this.cellOf(0, 0); channel < ledger.channels; channel++, cell++) {
      if (input[cell] >= 0)
        ledger.depart(input[cell], born[cell], channel, born[cell] === ledger.meters.slot);
      input[cell] = -1;
    }
  }

  held(): number {
    return countUsed(this.input);
  }

  private cellOf(channel: number, delay: number): number {
    return ((this.ledger.meters.slot + delay) % this.places) * this.ledger.channels + channel;
  }
}

export function offersOf(wanted: Int32Array, wavelengths: number): Offer[] {
  return Array.from(wanted, (fibre, input) => ({ fibre, wavelength: input % wavelengths }));
}
