import type { Conversion } from '../conversion.js';

/**
 * Schedules outputs that share recirculating delay lines. Each fibre has a subgraph of the channels given to it,
 * which First Available always covers. Arrays are by fibre × wavelengths + wavelength.
 */
export class Segments {
  /** The packet wavelength that takes each output channel, or -1. */
  readonly sourceOfOutput: Int32Array;
  /** The delay-line channels in each subgraph. */
  readonly held: Int32Array;
  /** The fibre × wavelengths + wavelength of the packet in each channel, by line × wavelengths + wavelength; or -1. */
  readonly sourceOfLine: Int32Array;
  /** How many rounds the last search took. */
  rounds = 0;
  private readonly wavelengths: number;
  /** The packets left over, by wavelength and by fibre, and the ends of the channels that a wavelength's packets took. */
  private readonly unmatched: Int32Array;
  private readonly spare: Int32Array;
  private readonly lowest: Int32Array;
  private readonly highest: Int32Array;
  private readonly isReached: Uint8Array;
  private readonly isTried: Uint8Array;
  /** For each delay-line wavelength that a search has found: the wavelength that found it, and in which fibre. */
  private readonly finder: Int32Array;
  private readonly foundIn: Int32Array;
  private readonly found: Int32Array;
  private foundCount = 0;
  private readonly linesUsed: Int32Array;

  constructor(
    private readonly conversion: Conversion,
    private readonly fibres: number,
    private readonly lines: number,
    private readonly arrivals: Int32Array,
  ) {
    const wavelengths = (this.wavelengths = conversion.wavelengths);
    const byChannel = (): Int32Array => new Int32Array(fibres * wavelengths);
    this.sourceOfOutput = byChannel();
    this.held = byChannel();
    this.unmatched = byChannel();
    this.lowest = byChannel();
    this.highest = byChannel();
    this.sourceOfLine = new Int32Array(lines * wavelengths);
    this.spare = new Int32Array(fibres);
    this.isReached = new Uint8Array(fibres * wavelengths);
    this.isTried = new Uint8Array(wavelengths);
    this.finder = new Int32Array(wavelengths);
    this.foundIn = new Int32Array(wavelengths);
    this.found = new Int32Array(wavelengths);
    this.linesUsed = new Int32Array(wavelengths);
  }

  solve(): void {
    let left = this.coverOutputs();
    for (let offered = 0; offered < this.wavelengths && left > 0; offered++) {
      let free = this.lines;
      for (let fibre = 0; fibre < this.fibres && free > 0; fibre++) free -= this.insert(fibre, offered, free);
      left -= this.lines - free;
      for (; free > 0 && left > 0 && this.search(offered); free--) left--;
    }
    this.linesUsed.fill(0);
    this.sourceOfLine.fill(-1);
    for (let fibre = 0; fibre < this.fibres && this.lines > 0; fibre++) this.match(fibre, true);
  }

  /** The first phase, which alone is a bufferless switch. Returns the packets left over. */
  coverOutputs(): number {
    let left = 0;
    this.held.fill(0);
    this.sourceOfOutput.fill(0);
    for (let fibre = 0; fibre < this.fibres; fibre++) left += this.match(fibre, false);
    return left;
  }

  /** Gives a subgraph as many channels on a wavelength as it can cover, up to `most`. */
  insert(fibre: number, wavelength: number, most: number): number {
    const before = this.spare[fibre];
    if (before === 0) return 0;
    const channel = fibre * this.wavelengths + wavelength;
    const tried = Math.min(most, before);
    this.held[channel] += tried;
    const gained = before - this.countSpare(fibre);
    this.held[channel] += gained - tried;
    if (gained > 0) this.match(fibre, false);
    return gained;
  }

  /** Makes room for one more channel on a wavelength, by moving channels between subgraphs. */
  search(offered: number): boolean {
    const { found, finder, isTried } = this;
    const { sources } = this.conversion;
    this.isReached.fill(0);
    isTried.fill(0);
    finder.fill(-1);
    found[0] = finder[offered] = offered;
    this.foundCount = 1;
    this.rounds = 0;
    for (let next = 0, roundEnd = 0; next < this.foundCount; next++) {
      if (next === roundEnd) {
        this.rounds++;
        roundEnd = this.foundCount;
      }
      const pivots = sources[found[next]];
      for (let pivot = pivots[0]; pivot < pivots[0] + pivots.length; pivot++) {
        if (isTried[pivot]) continue;
        isTried[pivot] = 1;
        for (let fibre = 0; fibre < this.fibres; fibre++) {
          if (!this.expand(fibre, pivot, 1, found[next]) && !this.expand(fibre, pivot, -1, found[next]))
            continue;
          this.shift(fibre, found[next], offered);
          return true;
        }
      }
    }
    return false;
  }

  /** First Available: each channel in turn takes the lowest packet that reaches it. Returns the packets left over. */
  match(fibre: number, fillsLines: boolean): number {
    const { wavelengths, unmatched, sourceOfOutput, lowest, highest } = this;
    const { begin, end } = this.conversion;
    const first = fibre * wavelengths;
    let spare = 0;
    for (let at = first; at < first + wavelengths; at++) spare += unmatched[at] = this.arrivals[at];
    for (let to = 0, from = 0; to < wavelengths; to++) {
      // Round -1 is the output channel, and the others are delay-line channels.
      for (let line = sourceOfOutput[first + to] < 0 ? 0 : -1; line < this.held[first + to]; line++) {
        while (from < wavelengths && (end[from] < to || unmatched[first + from] === 0)) from++;
        if (from === wavelengths || begin[from] > to) {
          sourceOfOutput[first + to] = -1;
          break;
        }
        if (unmatched[first + from]-- === this.arrivals[first + from]) lowest[first + from] = to;
        highest[first + from] = to;
        spare--;
        if (line < 0) sourceOfOutput[first + to] = from;
        else if (fillsLines) this.sourceOfLine[this.linesUsed[to]++ * wavelengths + to] = first + from;
      }
    }
    return (this.spare[fibre] = spare);
  }

  /** What First Available would leave over, by counts alone. */
  private countSpare(fibre: number): number {
    const { wavelengths, arrivals, held, sourceOfOutput } = this;
    const { begin, end } = this.conversion;
    const first = fibre * wavelengths;
    let spare = 0;
    for (let from = 0, to = -1, room = 0; from < wavelengths; from++) {
      let packets = arrivals[first + from];
      if (to < begin[from]) room = 0;
      to = Math.max(to, begin[from] - 1);
      while (packets > room && to < end[from]) {
        packets -= room;
        room = held[first + ++to] + Number(sourceOfOutput[first + to] >= 0);
      }
      spare += Math.max(0, packets - room);
      room = Math.max(0, room - packets);
    }
    return spare;
  }

  /** Walks a forward or a backward segment from a packet wavelength. True if it meets an unmatched packet. */
  private expand(fibre: number, pivot: number, step: 1 | -1, by: number): boolean {
    const { wavelengths, arrivals, lowest, highest, finder } = this;
    const { begin, end } = this.conversion;
    const first = fibre * wavelengths;
    if (arrivals[first + pivot] === 0) return false;
    for (let from = pivot, edge = begin[pivot]; from >= 0 && from < wavelengths; from += step) {
      const at = first + from;
      if (step > 0 ? begin[from] > edge : end[from] < edge) break;
      if (arrivals[at] === 0) continue;
      if (this.unmatched[at] > 0) return true;
      if (this.isReached[at] && from !== pivot) break;
      this.isReached[at] = 1;
      for (let to = lowest[at]; to <= highest[at]; to++) {
        if (this.held[first + to] === 0 || finder[to] >= 0) continue;
        finder[to] = by;
        this.foundIn[to] = fibre;
        this.found[this.foundCount++] = to;
      }
      edge = step > 0 ? highest[at] : lowest[at];
    }
    return false;
  }

  /** The last finder moves to the fibre with the unmatched packet, and each finder before it takes the place left. */
  private shift(fibre: number, last: number, offered: number): void {
    const { held, finder, foundIn, wavelengths } = this;
    held[fibre * wavelengths + last]++;
    for (let moved = last; moved !== offered; moved = finder[moved]) {
      held[foundIn[moved] * wavelengths + moved]--;
      held[foundIn[moved] * wavelengths + finder[moved]]++;
    }
    this.match(fibre, false);
    for (let moved = last; moved !== offered; moved = finder[moved]) this.match(foundIn[moved], false);
  }
}
