import type { Conversion } from '../conversion.js';

// Masks, since which of two ranks is the greater is too hard to predict for a branch.

export function lowerRank(a: number, b: number): number {
  return (b + ((a - b) & ((a - b) >> 31))) | 0;
}

export function higherRank(a: number, b: number): number {
  return (a - ((a - b) & ((a - b) >> 31))) | 0;
}

/**
 * Numbers each fibre's packets from 0 in order of wavelength. Under ordered intervals the packets that reach a
 * channel are then one run of ranks, and a cursor passes any number of packets in one addition.
 */
export class PacketRanks {
  /** By fibre × wavelengths + wavelength: the first packet that reaches the channel, and one past the last. */
  readonly start: Int32Array;
  readonly stop: Int32Array;
  private readonly below: Int32Array;
  private readonly firstSource: Int32Array;
  private readonly pastSources: Int32Array;

  constructor({ wavelengths, sources }: Conversion, fibres: number) {
    this.start = new Int32Array(fibres * wavelengths);
    this.stop = new Int32Array(fibres * wavelengths);
    this.below = new Int32Array(wavelengths + 1);
    this.firstSource = Int32Array.from(sources, (list) => list[0]);
    this.pastSources = Int32Array.from(sources, (list) => list[0] + list.length);
  }

  /** Ranks a fibre's packets, whose counts by wavelength are read from `first` on. Returns how many there are. */
  rank(fibre: number, arrivals: Int32Array, first: number): number {
    const { start, stop, below, firstSource, pastSources } = this;
    const wavelengths = firstSource.length;
    let packets = 0;
    for (let from = 0; from < wavelengths; from++) below[from + 1] = packets += arrivals[first + from];
    for (let to = 0, channel = fibre * wavelengths; to < wavelengths; to++, channel++) {
      start[channel] = below[firstSource[to]];
      stop[channel] = below[pastSources[to]];
    }
    return packets;
  }
}
