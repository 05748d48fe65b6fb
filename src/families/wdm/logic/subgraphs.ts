import type { Conversion } from '../conversion.js';
import { higherRank, lowerRank, PacketRanks } from './packet-ranks.js';

/** How many entries of the packet list are written whatever a wavelength's count, which spares a branch. */
const WRITTEN_AHEAD = 4;

/**
 * For each fibre, its packets and the channels given to it, which First Available always covers. Arrays are by
 * fibre × wavelengths + wavelength.
 */
export class Subgraphs {
  /** The packet wavelength that takes each output channel, or -1. */
  readonly sourceOfOutput: Int32Array;
  /** The fibre × wavelengths + wavelength of the packet in each channel, by line × wavelengths + wavelength; or -1. */
  readonly sourceOfLine: Int32Array;
  /** The delay-line channels in each subgraph. */
  readonly held: Int32Array;
  protected readonly wavelengths: number;
  /** 1 for an output channel that is in its subgraph. */
  protected readonly covered: Int32Array;
  /** The rank just past the packets that First Available gives to a wavelength's channels. */
  protected readonly cursor: Int32Array;
  /** By fibre: the packets left over. */
  protected readonly spare: Int32Array;
  /** How far each cursor could go with every channel above it still covered. */
  private readonly limit: Int32Array;
  private readonly ranks: PacketRanks;
  private readonly wavelengthOfRank: Int32Array;
  private readonly linesUsed: Int32Array;

  /** A wavelength of `arrivals` has at most `fibres` + `lines` packets. */
  constructor(
    protected readonly conversion: Conversion,
    protected readonly fibres: number,
    protected readonly lines: number,
    protected readonly arrivals: Int32Array,
  ) {
    const wavelengths = (this.wavelengths = conversion.wavelengths);
    const byChannel = (): Int32Array => new Int32Array(fibres * wavelengths);
    this.sourceOfOutput = byChannel();
    this.sourceOfLine = new Int32Array(lines * wavelengths);
    this.held = byChannel();
    this.covered = byChannel();
    this.cursor = byChannel();
    this.spare = new Int32Array(fibres);
    this.limit = byChannel();
    this.ranks = new PacketRanks(conversion, fibres);
    this.wavelengthOfRank = new Int32Array((fibres + lines) * wavelengths + WRITTEN_AHEAD);
    this.linesUsed = new Int32Array(wavelengths);
  }

  /** First Available on the outputs, which alone is a bufferless switch. Returns the packets left over. */
  coverOutputs(): number {
    const { wavelengths, covered, cursor, ranks } = this;
    const { start, stop } = ranks;
    let left = 0;
    this.held.fill(0);
    for (let fibre = 0, first = 0; fibre < this.fibres; fibre++, first += wavelengths) {
      let spare = ranks.rank(fibre, this.arrivals, first);
      for (let channel = first, rank = 0; channel < first + wavelengths; channel++) {
        rank = higherRank(rank, start[channel]);
        const isCovered = (rank - stop[channel]) >>> 31;
        covered[channel] = isCovered;
        cursor[channel] = rank += isCovered;
        spare -= isCovered;
      }
      left += this.spare[fibre] = spare;
      if (spare > 0 && this.lines > 0) this.findLimits(first);
    }
    return left;
  }

  /**
   * Gives a subgraph as many channels on a wavelength as it can cover, up to `most`. The cursor moves on from the
   * wavelength below, so a subgraph must be offered each in turn for as long as it has packets left over.
   */
  insert(fibre: number, wavelength: number, most: number): number {
    const { cursor, held } = this;
    const channel = fibre * this.wavelengths + wavelength;
    const below = wavelength > 0 ? cursor[channel - 1] : 0;
    const rank = higherRank(below, this.ranks.start[channel]) + this.covered[channel] + held[channel];
    const gained = lowerRank(most, this.limit[channel] - rank);
    cursor[channel] = rank + gained;
    held[channel] += gained;
    this.spare[fibre] -= gained;
    return gained;
  }

  /** First Available on a whole subgraph: each channel in turn takes the lowest packet that reaches it. */
  match(fibre: number): void {
    const { wavelengths, covered, held, cursor } = this;
    const { start } = this.ranks;
    const first = fibre * wavelengths;
    for (let channel = first, rank = 0; channel < first + wavelengths; channel++)
      cursor[channel] = rank = higherRank(rank, start[channel]) + covered[channel] + held[channel];
  }

  /** Turns the matchings into `sourceOfOutput` and `sourceOfLine`. */
  protected assign(): void {
    const { wavelengths, covered, held, sourceOfOutput, sourceOfLine, linesUsed } = this;
    const { start } = this.ranks;
    linesUsed.fill(0);
    sourceOfLine.fill(-1);
    for (let fibre = 0, first = 0; fibre < this.fibres; fibre++, first += wavelengths) {
      const wavelengthOfRank = this.listPackets(first);
      for (let to = 0, rank = 0; to < wavelengths; to++) {
        const isCovered = covered[first + to];
        rank = higherRank(rank, start[first + to]);
        sourceOfOutput[first + to] = wavelengthOfRank[rank] | (isCovered - 1);
        rank += isCovered;
        for (let count = held[first + to]; count > 0; count--)
          sourceOfLine[linesUsed[to]++ * wavelengths + to] = first + wavelengthOfRank[rank++];
      }
    }
  }

  /** The wavelength of each rank in the fibre that begins at `first`. The next call overwrites it. */
  protected listPackets(first: number): Int32Array {
    const { wavelengths, arrivals, wavelengthOfRank: list } = this;
    for (let from = 0, rank = 0; from < wavelengths; from++) {
      const count = arrivals[first + from];
      list[rank] = list[rank + 1] = list[rank + 2] = list[rank + 3] = from;
      for (let more = WRITTEN_AHEAD; more < count; more++) list[rank + more] = from;
      rank += count;
    }
    return list;
  }

  /** Only outputs count, since delay-line channels are offered lowest first. */
  private findLimits(first: number): void {
    const { covered, limit } = this;
    const { stop } = this.ranks;
    const last = first + this.wavelengths - 1;
    for (let channel = last, rank = stop[last]; channel >= first; channel--) {
      limit[channel] = rank = lowerRank(rank, stop[channel]);
      rank -= covered[channel];
    }
  }
}
