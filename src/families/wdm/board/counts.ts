// What a WDM switch counts at its edge, and how the host reads that.
import type { CellCounters, Tables } from '../../../contract/board.js';
import { hashOf } from '../../../kernels/hash.js';
import { EVENT_WORDS } from '../../../machines/event-log.js';
import { ARRIVAL, COLLISION, DEPART, DROP } from '../events.js';
import type { Ledger } from '../logic/ledger.js';
import { hasConverters, type Hardware } from './hardware.js';

/** The head of LIGHT_COUNTS. The packets delivered on each wavelength follow. */
export const COUNT_NAMES = [
  'slots',
  'offered',
  'delivered',
  'dropped',
  'direct',
  'delaySlots',
  'reordered',
  'collided',
  'collisionSlot',
  'collisionEnd',
] as const;
type Counts = Record<(typeof COUNT_NAMES)[number], number>;
export type LightCounts = Counts & { readonly byWavelength: Uint32Array };

export function lightCountsOf(table: Uint32Array): LightCounts {
  const counts = Object.fromEntries(COUNT_NAMES.map((name, index) => [name, table[index]])) as Counts;
  return { ...counts, byWavelength: table.subarray(COUNT_NAMES.length) };
}

/** Adds up a hash of each departure, so that their order within a slot does not matter. */
export function digestOf(events: Int32Array, before: number): number {
  let digest = before;
  for (let at = 0; at < events.length; at += EVENT_WORDS)
    if (events[at + 1] === DEPART)
      digest = (digest + hashOf([events[at], events[at + 2], events[at + 3], events[at + 4]])) >>> 0;
  return digest;
}

/** The board's counters, from boot. They see only what enters and leaves. */
export class EdgeCounters {
  readonly counts = Object.fromEntries(COUNT_NAMES.map((name) => [name, 0])) as Counts;
  private readonly byWavelength: Uint32Array;
  /** By input channel × fibres + output fibre. */
  private readonly offered: Uint32Array;
  /** By pair of fibres: the latest packet to have left, as birth × channels + input. */
  private readonly latest: Float64Array;

  constructor(private readonly hardware: Hardware) {
    this.byWavelength = new Uint32Array(hardware.wavelengths);
    this.offered = new Uint32Array(hardware.channels * hardware.fibres);
    this.latest = new Float64Array(hardware.fibres ** 2);
  }

  /** Empties the ledger's log, which covers this many slots. */
  absorb({ meters: { log }, totals }: Ledger, slots: number): void {
    const { counts } = this;
    const events = log?.words ?? [];
    for (let at = 0; at < events.length; at += EVENT_WORDS) {
      const [slot, kind, input, born, place] = [
        events[at],
        events[at + 1],
        events[at + 2],
        events[at + 3],
        events[at + 4],
      ];
      if (kind === ARRIVAL) {
        counts.offered++;
        this.offered[input * this.hardware.fibres + place]++;
      } else if (kind === DEPART) this.noteDeparture(input, born, place);
      else if (kind === DROP) counts.dropped++;
      else if (kind === COLLISION) {
        counts.collided++;
        [counts.collisionSlot, counts.collisionEnd] = [slot, input];
      }
    }
    counts.slots += slots;
    counts.delaySlots += totals[0];
    counts.direct += totals[1];
    totals.fill(0);
    log?.clear();
  }

  /** The switch is emptied of this many packets, and numbers its slots from 0 again. */
  flush(held: number): void {
    this.counts.dropped += held;
    this.latest.fill(0);
  }

  cells(held: number): CellCounters {
    const { offered, delivered, dropped } = this.counts;
    return {
      offered: BigInt(offered),
      delivered: BigInt(delivered),
      dropped: BigInt(dropped),
      queued: BigInt(held),
    };
  }

  tables(): Tables {
    const { counts } = this;
    return {
      'light-counts': Uint32Array.from([...COUNT_NAMES.map((name) => counts[name]), ...this.byWavelength]),
      ...(hasConverters(this.hardware) && {
        'rate-counts': Uint32Array.from([counts.slots, ...this.offered]),
      }),
    };
  }

  private noteDeparture(input: number, born: number, channel: number): void {
    const { channels, fibres, wavelengths, stampBits } = this.hardware;
    this.counts.delivered++;
    this.byWavelength[channel % wavelengths]++;
    if (stampBits === 0) return;
    const flow = Math.floor(input / wavelengths) * fibres + Math.floor(channel / wavelengths);
    if (born * channels + input < this.latest[flow]) this.counts.reordered++;
    else this.latest[flow] = born * channels + input;
  }
}

/** Cuts running counters, of which the first is the slots, into windows. They wrap at 2^32. */
export class Windows {
  private start: Uint32Array | undefined;

  constructor(private readonly leastSlots: number) {}

  /** What each has gained, if this report ends a window. */
  take(counters: Uint32Array): Uint32Array | undefined {
    const { start } = this;
    if (start && (counters[0] - start[0]) >>> 0 < this.leastSlots) return undefined;
    this.start = counters.slice();
    return start && counters.map((count, index) => count - start[index]);
  }
}
