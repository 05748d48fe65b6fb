import { choice, type Setup } from '../../supervision/setup.js';
import { checkOutputLines } from '../checker-channels.js';
import { conversionIn, type Conversion } from '../conversion.js';
import { converting, whole, type Design, type Machine } from '../design.js';
import { Buckets } from '../parts/buckets.js';
import type { Ledger } from '../parts/ledger.js';
import { offersOf, OutputLines } from '../parts/output-lines.js';
import { LIU } from '../sources.js';

/** Schedules one output fibre. Its arrivals and queue lengths are read from `first` on. */
export class FibreScheduler {
  /** How many packets each input wavelength sends, and each output wavelength takes. */
  readonly sent: Int32Array;
  readonly taken: Int32Array;
  /** The level at which each output wavelength could no longer be filled, or -1. */
  readonly lockLevel: Int32Array;
  /** The packets that are not tied to a locked output. */
  private readonly loose: Int32Array;
  private readonly filled: Int32Array;
  private readonly unpaired: Int32Array;

  constructor(
    private readonly conversion: Conversion,
    private readonly longest: number,
  ) {
    const array = (): Int32Array => new Int32Array(conversion.wavelengths);
    this.sent = array();
    this.taken = array();
    this.lockLevel = array();
    this.loose = array();
    this.filled = array();
    this.unpaired = array();
  }

  augmentToFull(arrivals: Int32Array, lengths: Int32Array, first: number): void {
    const { sent, taken, loose, lockLevel } = this;
    let open = sent.length;
    let packets = 0;
    for (let w = 0; w < sent.length; w++) {
      packets += loose[w] = arrivals[first + w];
      taken[w] = sent[w] = 0;
      lockLevel[w] = -1;
    }
    for (let level = 0; level <= this.longest && open > 0 && packets > 0; level++) {
      if (this.fill(level, lengths, first)) continue;
      // Pair the totals off in ascending order. What goes to an output that is not full is final.
      for (let to = 0, from = 0; to < sent.length; to++) {
        const room = level + 1 - lengths[first + to];
        if (lockLevel[to] >= 0 || room <= 0) continue;
        const locks = taken[to] < room;
        for (let owed = taken[to]; owed > 0;) {
          while (this.unpaired[from] === 0) from++;
          const moved = Math.min(owed, this.unpaired[from]);
          this.unpaired[from] -= moved;
          owed -= moved;
          if (!locks) continue;
          loose[from] -= moved;
          sent[from] -= moved;
        }
        if (!locks) continue;
        lockLevel[to] = level;
        packets -= taken[to];
        open--;
      }
    }
    for (let w = 0; w < sent.length; w++) sent[w] += arrivals[first + w] - loose[w];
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

  /** Fills the unlocked queues up to `level` from the loose packets. True if they all became full. */
  private fill(level: number, lengths: Int32Array, first: number): boolean {
    const { sent, taken, loose, lockLevel, filled, unpaired } = this;
    const { begin, end } = this.conversion;
    let isFull = true;
    for (let w = 0; w < sent.length; w++) unpaired[w] = sent[w] = 0;
    for (let to = 0, from = 0, top = 0; to < sent.length; to++) {
      let room = level + 1 - lengths[first + to];
      if (lockLevel[to] >= 0 || room <= 0) continue;
      taken[to] = room;
      for (from = Math.max(from, begin[to]); from <= end[to]; from++) {
        const moved = Math.min(room, loose[from] - sent[from]);
        unpaired[from] = sent[from] += moved;
        if ((room -= moved) === 0) break;
      }
      if (room === 0) {
        filled[top++] = to;
        continue;
      }
      // All but one of the open places were won at earlier levels, so the queues just filled give them back.
      isFull = false;
      taken[to]--;
      for (; room > 1; room--) taken[filled[--top]]--;
    }
    return isFull;
  }
}

class OutputBufferedSwitch implements Machine {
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

export const augmentToFull: Design = {
  ...converting('augment-to-full', 'distance', 2 ** 16, [
    whole('delaySlots', 'the longest delay line of an output', 0, 255, 4),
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
