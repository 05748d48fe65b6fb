import type { Conversion } from '../conversion.js';
import { Subgraphs } from './subgraphs.js';

/** Schedules outputs that share recirculating delay lines, by handing the lines' channels out to the subgraphs. */
export class Segments extends Subgraphs {
  /** How many rounds the last search took. */
  rounds = 0;
  /** By fibre and wavelength: the packets left over, and the ends of the channels that the others took. */
  private readonly unmatched: Int32Array;
  private readonly lowest: Int32Array;
  private readonly highest: Int32Array;
  /** By fibre: whether those three are up to date. Only a search needs them. */
  private readonly isListed: Uint8Array;
  private readonly isReached: Uint8Array;
  private readonly isTried: Uint8Array;
  /**
   * By wavelength: it ran out of lines, and no failed search has found it since. What a failed search finds can
   * never lead to an unmatched packet again, so a search with none of these to find would fail too.
   */
  private readonly isPromising: Uint8Array;
  /** For each delay-line wavelength that a search has found: the wavelength that found it, and in which fibre. */
  private readonly finder: Int32Array;
  private readonly foundIn: Int32Array;
  private readonly found: Int32Array;
  private foundCount = 0;

  constructor(conversion: Conversion, fibres: number, lines: number, arrivals: Int32Array) {
    super(conversion, fibres, lines, arrivals);
    const { wavelengths } = conversion;
    this.unmatched = new Int32Array(fibres * wavelengths);
    this.lowest = new Int32Array(fibres * wavelengths);
    this.highest = new Int32Array(fibres * wavelengths);
    this.isListed = new Uint8Array(fibres);
    this.isReached = new Uint8Array(fibres * wavelengths);
    this.isTried = new Uint8Array(wavelengths);
    this.isPromising = new Uint8Array(wavelengths);
    this.finder = new Int32Array(wavelengths);
    this.foundIn = new Int32Array(wavelengths);
    this.found = new Int32Array(wavelengths);
  }

  solve(): void {
    let left = this.coverOutputs();
    this.isListed.fill(0);
    for (let offered = 0; offered < this.wavelengths && left > 0 && this.lines > 0; offered++) {
      let free = this.insertDirectly(offered);
      left -= this.lines - free;
      for (; free > 0 && left > 0 && this.canSearch(offered) && this.search(offered); free--) left--;
      this.isPromising[offered] = Number(free === 0);
    }
    this.assign();
  }

  /** Makes room for one more channel on a wavelength, by moving channels between subgraphs. */
  search(offered: number): boolean {
    const { found, finder, isTried } = this;
    const { sources } = this.conversion;
    for (let fibre = 0; fibre < this.fibres; fibre++) if (!this.isListed[fibre]) this.listPairs(fibre);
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
    for (let next = 0; next < this.foundCount; next++) this.isPromising[found[next]] = 0;
    return false;
  }

  /** Offers a wavelength's channels to each subgraph in turn. Returns how many none took. */
  private insertDirectly(offered: number): number {
    const { spare, isListed } = this;
    let free = this.lines;
    for (let fibre = 0; fibre < this.fibres; fibre++) {
      if (spare[fibre] === 0) continue;
      const gained = this.insert(fibre, offered, free);
      isListed[fibre] &= Number(gained === 0);
      free -= gained;
    }
    return free;
  }

  private canSearch(offered: number): boolean {
    for (let below = offered - 1; below >= 0; below--) if (this.isPromising[below]) return true;
    return false;
  }

  private listPairs(fibre: number): void {
    const { wavelengths, arrivals, unmatched, lowest, highest, cursor, covered, held } = this;
    const first = fibre * wavelengths;
    const wavelengthOfRank = this.listPackets(first);
    this.match(fibre);
    for (let at = first; at < first + wavelengths; at++) unmatched[at] = arrivals[at];
    for (let to = 0, channel = first; to < wavelengths; to++, channel++) {
      for (let rank = cursor[channel] - covered[channel] - held[channel]; rank < cursor[channel]; rank++) {
        const at = first + wavelengthOfRank[rank];
        if (unmatched[at]-- === arrivals[at]) lowest[at] = to;
        highest[at] = to;
      }
    }
    this.isListed[fibre] = 1;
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
    this.spare[fibre]--;
    this.listPairs(fibre);
    for (let moved = last; moved !== offered; moved = finder[moved]) this.listPairs(foundIn[moved]);
  }
}
