import { count, type Parameters, type ParameterSpec } from '../../../machines/setup.js';
import { checkInputLines } from '../checker-channels.js';
import type { Conversion } from '../conversion.js';
import { countUsed, type WdmLogic } from '../design.js';
import type { Ledger } from './ledger.js';

export const INPUT_LINES = [
  count('delaySlots', "the length of an input channel's delay line", 0, 2 ** 17, 16),
  count('exitSlots', 'the distance between its exits', 1, 2 ** 17, 1),
];

export const OUTPUT_FIBRES: ParameterSpec = {
  ...count('outputFibres', 'the output fibres, if they are not as many as the inputs', 1, 256),
  byDefault: ({ fibres }) => fibres,
};

export interface ChannelMatcher {
  readonly promise: 'heaviest' | 'maximal' | 'legal';
  /** From the packets by input channel and output fibre, writes each input's output channel or -1. */
  match(waiting: Int32Array, settings: Int32Array): void;
}

/** A switch with a many-exit delay line at each input channel. The packets for one fibre are chained, oldest first. */
export class InputBufferedSwitch implements WdmLogic {
  readonly settings: Int32Array;
  private readonly places: number;
  private readonly exitSlots: number;
  /** By input channel and birth slot: the packet's output fibre, and the birth of the next in its chain. */
  private readonly output: Int32Array;
  private readonly next: Int32Array;
  /** By input channel and output fibre. */
  private readonly oldest: Int32Array;
  private readonly newest: Int32Array;
  private readonly counts: Int32Array;
  private readonly atExits: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    { delaySlots, exitSlots }: Parameters,
    private readonly conversion: Conversion,
    private readonly matcher: ChannelMatcher,
  ) {
    const { state, channels, outputFibres: fibres } = ledger;
    this.settings = new Int32Array(channels);
    this.places = delaySlots + 1;
    this.exitSlots = exitSlots;
    this.output = state.int32(channels * this.places, -1);
    this.next = state.int32(channels * this.places, -1);
    this.oldest = state.int32(channels * fibres, -1);
    this.newest = state.int32(channels * fibres, -1);
    this.counts = state.int32(channels * fibres);
    this.atExits = exitSlots === 1 ? this.counts : new Int32Array(channels * fibres);
  }

  decide(): void {
    const { channels, outputFibres: fibres, wanted, meters } = this.ledger;
    for (let input = 0; input < channels; input++) {
      if (wanted[input] < 0) continue;
      const chain = input * fibres + wanted[input];
      this.output[this.cellOf(input, meters.slot)] = wanted[input];
      this.next[this.cellOf(input, meters.slot)] = -1;
      if (this.counts[chain]++ === 0) this.oldest[chain] = meters.slot;
      else this.next[this.cellOf(input, this.newest[chain])] = meters.slot;
      this.newest[chain] = meters.slot;
    }
    if (this.exitSlots > 1) this.countAtExits();
    this.matcher.match(this.atExits, this.settings);
  }

  audit(): string | undefined {
    return checkInputLines(this.conversion.reach, this.atExits, this.settings, this.matcher.promise);
  }

  carryOut(): void {
    const { ledger, settings } = this;
    const { slot } = ledger.meters;
    const expiring = slot + 1 - this.places;
    for (let input = 0; input < settings.length; input++) {
      if (settings[input] >= 0) {
        const born = this.takeOldest(input, Math.floor(settings[input] / ledger.wavelengths), this.exitSlots);
        ledger.connect(input, slot - born, settings[input]);
        ledger.depart(input, born, settings[input], born === slot);
      }
      const lost = expiring < 0 ? -1 : this.output[this.cellOf(input, expiring)];
      if (lost >= 0) ledger.drop(input, this.takeOldest(input, lost, 1));
    }
  }

  held(): number {
    return countUsed(this.output);
  }

  private cellOf(input: number, born: number): number {
    return input * this.places + (born % this.places);
  }

  private countAtExits(): void {
    const { channels, outputFibres: fibres, meters } = this.ledger;
    this.atExits.fill(0);
    for (let input = 0; input < channels; input++) {
      for (let born = meters.slot; born >= 0 && born > meters.slot - this.places; born -= this.exitSlots) {
        const fibre = this.output[this.cellOf(input, born)];
        if (fibre >= 0) this.atExits[input * fibres + fibre]++;
      }
    }
  }

  /** Unchains the oldest packet whose age is a multiple of `spacing`, and returns its birth. */
  private takeOldest(input: number, fibre: number, spacing: number): number {
    const chain = input * this.ledger.outputFibres + fibre;
    let before = -1;
    let born = this.oldest[chain];
    for (let left = this.places; left > 0 && (this.ledger.meters.slot - born) % spacing !== 0; left--) {
      before = born;
      born = this.next[this.cellOf(input, born)];
    }
    const cell = this.cellOf(input, born);
    if (before < 0) this.oldest[chain] = this.next[cell];
    else this.next[this.cellOf(input, before)] = this.next[cell];
    if (this.newest[chain] === born) this.newest[chain] = before;
    this.counts[chain]--;
    this.output[cell] = -1;
    return born;
  }
}
