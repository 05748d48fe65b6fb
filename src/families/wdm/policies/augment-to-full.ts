import { LIU } from '../../../contract/sources.js';
import { choice, count, type Setup } from '../../../machines/setup.js';
import { checkOutputLines } from '../checker-channels.js';
import { conversionIn, type Conversion } from '../conversion.js';
import { converting, type WdmDesign, type WdmLogic } from '../design.js';
import { Buckets } from '../logic/buckets.js';
import type { Ledger } from '../logic/ledger.js';
import { offersOf, OutputLines } from '../logic/output-lines.js';
import { higherRank, lowerRank, PacketRanks } from '../logic/packet-ranks.js';

/** Schedules one output fibre. Its arrivals and queue lengths are read from `first` on. */
export class FibreScheduler {
  /** How many packets each input wavelength sends, and each output wavelength takes. */
  readonly sent: Int32Array;
  readonly taken: Int32Array;
  /** The level at which each output wavelength could no longer be filled, or -1. */
  readonly lockLevel: Int32Array;
  private readonly ranks: PacketRanks;
  /** The stack of outputs that this level has filled. */
  private readonly filled: Int32Array;
  /** How many packets the outputs below each wavelength take. */
  private readonly takenBelow: Int32Array;

  constructor(
    private readonly conversion: Conversion,
    private readonly longest: number,
  ) {
    const { wavelengths } = conversion;
    this.sent = new Int32Array(wavelengths);
    this.taken = new Int32Array(wavelengths);
    this.lockLevel = new Int32Array(wavelengths);
    this.ranks = new PacketRanks(conversion, 1);
    this.filled = new Int32Array(wavelengths);
    this.takenBelow = new Int32Array(wavelengths + 1);
  }

  /**
   * A queue that falls short of a level is locked, and keeps its count. Which packets it gets is left to the end,
   * so that the totals are paired off once and not at every level.
   */
  augmentToFull(arrivals: Int32Array, lengths: Int32Array, first: number): void {
    const { taken, lockLevel, takenBelow, longest } = this;
    let left = this.ranks.rank(0, arrivals, first);
    let longestQueue = 0;
    for (let to = 0; to < taken.length; to++) {
      taken[to] = 0;
      longestQueue = higherRank(longestQueue, lengths[first + to]);
    }
    for (let level = 0; level <= longest && left > 0; level++) {
      const gained = this.fill(level, lengths, first);
      if (gained === 0 && level >= longestQueue) break;
      left -= gained;
    }
    for (let to = 0, total = 0; to < taken.length; to++) {
      const level = lengths[first + to] + taken[to];
      lockLevel[to] = level | ((longest - level) >> 31);
      takenBelow[to + 1] = total += taken[to];
    }
    this.chooseSenders(arrivals, first);
  }

  /** The baseline: each packet in turn joins the shortest queue in its reach. */
  joinShortest(arrivals: Int32Array, lengths: Int32Array, first: number): void {
    const { sent, taken } = this;
    const { begin, end } = this.conversion;
    sent.fill(0);
    taken.fill(0);
    for (let from = 0; from < sent.length; from++) {
      for (; sent[from] < arrivals[first + from]; sent[from]++) {
        let best = begin[from];
        for (let to = best + 1; to <= end[from]; to++)
          if (lengths[first + to] + taken[to] < lengths[first + best] + taken[best]) best = to;
        if (lengths[first + best] + taken[best] > this.longest) break;
        taken[best]++;
      }
    }
  }

  /** Offers each unlocked queue its place at `level`. Returns how many get it. */
  private fill(level: number, lengths: Int32Array, first: number): number {
    const { taken, filled } = this;
    const { start, stop } = this.ranks;
    let top = 0;
    for (let to = 0, rank = 0; to < taken.length; to++) {
      const isActive = Number(lengths[first + to] + taken[to] === level);
      filled[top] = to;
      top += isActive;
      rank = higherRank(rank, start[to]) + (taken[to] += isActive);
      // Places won at earlier levels are kept, so a shortfall is made good by the queues filled last, this one first.
      for (; rank > stop[to]; rank--) taken[filled[--top]]--;
    }
    return top;
  }

  /** Each input wavelength in turn sends to the lowest places left in its reach. */
  private chooseSenders(arrivals: Int32Array, first: number): void {
    const { sent, takenBelow } = this;
    const { begin, end } = this.conversion;
    for (let from = 0, place = 0; from < sent.length; from++) {
      place = higherRank(place, takenBelow[begin[from]]);
      place += sent[from] = lowerRank(arrivals[first + from], takenBelow[end[from] + 1] - place);
    }
  }
}

class OutputBufferedSwitch implements WdmLogic {
  readonly settings: Int32Array;
  private readonly conversion: Conversion;
  private readonly longest: number;
  private readonly isOptimal: boolean;
  private readonly scheduler: FibreScheduler;
  private readonly buckets: Buckets;
  private readonly lines: OutputLines;
  private readonly lengths: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    setup: Setup,
  ) {
    const { channels, wavelengths } = ledger;
    this.conversion = conversionIn(setup);
    this.longest = setup.parameters.delaySlots;
    this.isOptimal = setup.parameters.policy === 0;
    this.settings = new Int32Array(channels);
    this.scheduler = new FibreScheduler(this.conversion, this.longest);
    this.buckets = new Buckets(channels, channels, wavelengths);
    this.lines = new OutputLines(ledger, this.longest + 1);
    this.lengths = ledger.state.int32(channels);
  }

  decide(): void {
    const { scheduler, buckets, lengths, settings } = this;
    const { channels, wavelengths, wanted } = this.ledger;
    const { sent, taken } = scheduler;
    buckets.sort(wanted);
    settings.fill(-1);
    for (let first = 0; first < channels; first += wavelengths) {
      if (this.isOptimal) scheduler.augmentToFull(buckets.counts, lengths, first);
      else scheduler.joinShortest(buckets.counts, lengths, first);
      for (let to = 0, from = 0; to < wavelengths; to++) {
        for (let place = 0; place < taken[to]; place++, sent[from]--) {
          while (sent[from] === 0) from++;
          settings[buckets.pop(first + from)] = (lengths[first + to] + place) * wavelengths + to;
        }
      }
    }
  }

  audit(): string | undefined {
    const offers = offersOf(this.ledger.wanted, this.ledger.wavelengths);
    return checkOutputLines(
      this.conversion.reach,
      offers,
      this.lengths,
      this.longest,
      this.settings,
      this.isOptimal,
    );
  }

  carryOut(): void {
    const { ledger, settings, lengths } = this;
    const { channels, wavelengths, wanted } = ledger;
    for (let input = 0; input < channels; input++) {
      if (settings[input] >= 0) {
        const channel = wanted[input] * wavelengths + (settings[input] % wavelengths);
        this.lines.enter(input, channel, Math.floor(settings[input] / wavelengths));
        lengths[channel]++;
      } else if (wanted[input] >= 0) ledger.drop(input, ledger.meters.slot);
    }
    this.lines.deliver();
    for (let channel = 0; channel < channels; channel++) if (lengths[channel] > 0) lengths[channel]--;
  }

  held(): number {
    return this.lines.held();
  }
}

export const augmentToFull: WdmDesign = {
  ...converting('augment-to-full', 'distance', 2 ** 16, [
    count('delaySlots', 'the longest delay line of an output', 0, 255, 4),
    choice('policy', 'the optimal scheduler, or joining the shortest queue', ['optimal', 'jsq']),
  ]),
  summary: 'Gives each packet a wavelength and a delay line at its output, under limited conversion.',
  guarantee: 'In each slot the most packets, and then the least total delay.',
  source: LIU,
  hasTies: true,
  sample: { fibres: 3, wavelengths: 3, delaySlots: 2 },
  rules: ({ delaySlots }) => ({ mostSlots: delaySlots }),
  create: (ledger, setup) => new OutputBufferedSwitch(ledger, setup),
};
