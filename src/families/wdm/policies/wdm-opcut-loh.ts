import { LIU } from '../../../contract/sources.js';
import { choice, count, type Parameters } from '../../../machines/setup.js';
import { State } from '../../../machines/state.js';
import { FIBRES, requireChannels, WAVELENGTHS, type WdmDesign, type WdmLogic } from '../design.js';
import type { Ledger } from '../logic/ledger.js';
import { PrefixCover } from '../logic/prefix-cover.js';
import { Receivers, STAMP_BITS } from '../logic/receivers.js';

export const VARIANTS = ['loh', 'v1', 'v2', 'exact'] as const;
type Variant = (typeof VARIANTS)[number];

export function coverBy(variant: Variant, cover: PrefixCover, rounds: number, pointer: number): number {
  if (variant === 'exact') return cover.exact();
  const heads = cover.heads(rounds, variant === 'v1');
  return variant === 'v2' ? heads : cover.longestOver(heads, pointer);
}

export function receiverOf(input: number, slot: number, fibres: number, wavelengths: number): number {
  return (input + wavelengths + 1 + slot) % (fibres * wavelengths);
}

class WdmOpCut implements WdmLogic {
  private readonly variant: Variant;
  private readonly rounds: number;
  private readonly receivers: Receivers;
  /** Over wavelengths for one output, and over buffers for all. */
  private readonly arriving: PrefixCover;
  private readonly stored: PrefixCover;
  private readonly cutPointer: Int32Array;
  private readonly cuts: Uint8Array;
  private readonly isBusy: Uint8Array;
  private readonly isBlocked: Uint8Array;

  constructor(
    private readonly ledger: Ledger,
    { variant, rounds, stampBits }: Parameters,
  ) {
    const { state, fibres, wavelengths, channels } = ledger;
    this.variant = VARIANTS[variant];
    this.rounds = rounds;
    this.receivers = new Receivers(ledger, stampBits);
    this.arriving = new PrefixCover(new State(), 1, fibres, wavelengths, wavelengths);
    this.arriving.capacity[0] = wavelengths;
    this.stored = new PrefixCover(state, fibres, fibres, wavelengths, channels);
    this.cutPointer = state.int32(channels);
    this.cuts = new Uint8Array(channels);
    this.isBusy = new Uint8Array(channels);
    this.isBlocked = new Uint8Array(fibres);
  }

  decide(): void {
    const { stored, receivers } = this;
    const { fibres, wavelengths, meters } = this.ledger;
    this.cuts.fill(0);
    this.isBusy.fill(0);
    stored.length.fill(0);
    for (let output = 0; output < fibres; output++)
      stored.capacity[output] = wavelengths - this.cutThrough(output);
    for (let flow = 0; flow < fibres * fibres; flow++) {
      let cell = receivers.head[flow];
      while (cell >= 0 && stored.append(flow, receivers.bufferOf(cell), receivers.stamp[cell]))
        cell = receivers.next[cell];
    }
    coverBy(this.variant, stored, this.rounds, meters.slot % fibres);
  }

  carryOut(): void {
    const { ledger, receivers } = this;
    const { fibres, wavelengths, channels, wanted } = ledger;
    const { slot } = ledger.meters;
    for (let output = 0; output < fibres; output++) {
      for (let flow = output * fibres, channel = output * wavelengths; flow < (output + 1) * fibres; flow++) {
        for (let left = this.stored.taken[flow]; left > 0; left--) {
          const cell = receivers.head[flow];
          while (this.isBusy[channel]) channel++;
          receivers.claim(cell, receivers.stamp[cell], output);
          receivers.send(cell, channel++);
        }
      }
    }
    for (let input = 0; input < channels; input++) {
      if (wanted[input] < 0) continue;
      const receiver = receiverOf(input, slot, fibres, wavelengths);
      if (this.cuts[input]) {
        const output = wanted[input] * wavelengths + (input % wavelengths);
        ledger.connect(input, 0, output);
        ledger.depart(input, slot, output, true);
      } else if (receivers.add(receiver, input, slot, wanted[input])) {
        ledger.connect(input, 0, channels + receiver);
        ledger.store(input, slot, receiver);
      } else ledger.drop(input, slot);
    }
  }

  held(): number {
    return this.receivers.held();
  }

  private cutThrough(output: number): number {
    const { arriving } = this;
    const { fibres, wavelengths, wanted } = this.ledger;
    arriving.length.fill(0);
    for (let fibre = 0; fibre < fibres; fibre++) {
      if (this.receivers.head[output * fibres + fibre] >= 0) continue;
      for (let w = 0; w < wavelengths; w++)
        if (wanted[fibre * wavelengths + w] === output) arriving.append(fibre, w, 0);
    }
    const total = this.variant === 'exact' ? arriving.exact() : arriving.longestOver(this.sweep(output), 0);
    for (let fibre = 0; fibre < fibres; fibre++) {
      for (let place = 0; place < arriving.taken[fibre]; place++) {
        const w = arriving.element[fibre * wavelengths + place];
        this.cuts[fibre * wavelengths + w] = this.isBusy[output * wavelengths + w] = 1;
      }
    }
    return total;
  }

  /** Goes up the wavelengths, granting each round robin. A flow that loses one is blocked from there on. */
  private sweep(output: number): number {
    const { taken, length, element } = this.arriving;
    const { fibres, wavelengths } = this.ledger;
    let total = 0;
    taken.fill(0);
    this.isBlocked.fill(0);
    for (let w = 0; w < wavelengths; w++) {
      const start = this.cutPointer[output * wavelengths + w];
      for (let step = 0, isFree = true; step < fibres; step++) {
        const fibre = (start + step) % fibres;
        if (
          taken[fibre] === length[fibre] ||
          this.isBlocked[fibre] ||
          element[fibre * wavelengths + taken[fibre]] !== w
        )
          continue;
        if (isFree) {
          taken[fibre]++;
          total++;
          this.cutPointer[output * wavelengths + w] = (fibre + 1) % fibres;
        } else this.isBlocked[fibre] = 1;
        isFree = false;
      }
    }
    return total;
  }
}

export const wdmOpcutLoh: WdmDesign = {
  id: 'wdm-opcut-loh',
  summary:
    "OpCut over many wavelengths: sends the larger of the longest flow and a matching of the flows' heads.",
  guarantee:
    'Each flow keeps its order. With enough rounds, within √(2 × channels) of the most that could be sent.',
  source: LIU,
  parameters: [
    FIBRES,
    WAVELENGTHS,
    { ...count('rounds', 'the rounds of iSLIP over the heads', 1, 4096, 8), isLive: true },
    STAMP_BITS,
    {
      ...choice('variant', 'Longest-or-Heads, advancing heads, heads alone, or the optimum', VARIANTS),
      isLive: true,
    },
  ],
  validate({ parameters }) {
    const variant = VARIANTS[parameters.variant];
    requireChannels(`the variant ${variant}`, parameters, variant === 'exact' ? 9 : 4096);
  },
  hasTies: false,
  sample: { fibres: 3, wavelengths: 2, stampBits: 4 },
  rules: () => ({ isCutThrough: true, cutThroughSlots: 0 }),
  create: (ledger, { parameters }) => new WdmOpCut(ledger, parameters),
};
