import type { Paths } from '../logic/frame-spreading.js';
import type { Crossbars, Mirrors } from '../policies/mems-fabric.js';
import { flagged, isWithin, type PartFlags, type Parts } from './chassis.js';
import type { Epoch } from './epoch.js';

/**
 * The emulated optics of one epoch: every hop of every cell is walked through the tables that were pushed.
 * What is cut stays cut until the next epoch, and both ends of a flow skip the centres that it cannot use.
 */
export class LightPaths implements Paths {
  /** By card: its port. And by port: its card, or -1. */
  readonly ports: number[];
  readonly darkPairs: number;
  isDamaged = false;
  private readonly cardAt: Int32Array;
  private readonly rackOf: Int32Array;
  private readonly isUp: Uint8Array;
  private readonly links: Mirrors;
  /** At sender × N + receiver: the slot in which the two found each other as the epoch began. */
  private readonly slotOf: Int16Array;

  constructor(
    private readonly parts: Parts,
    readonly epoch: Epoch,
    private readonly crossbars: Crossbars,
  ) {
    this.ports = flagged(epoch.uses.subarray(0, parts.cards));
    const cards = this.ports.length;
    this.cardAt = new Int32Array(parts.cards).fill(-1);
    this.ports.forEach((port, card) => (this.cardAt[port] = card));
    this.rackOf = Int32Array.from(this.ports, (port) => port / parts.chassis.cardsPerRack);
    this.isUp = new Uint8Array(cards).fill(1);
    this.links = epoch.links.slice();
    this.slotOf = new Int16Array(cards * cards).fill(-1);
    this.darkPairs = cards * cards - this.learnSlots();
  }

  usableFrom(input: number, output: number, centre: number): number {
    const { isUp } = this;
    const [from, to] = [this.cardAt[input], this.cardAt[output]];
    for (let left = isUp[from] && isUp[to] ? isUp.length : 0; left > 0; left--) {
      if (isUp[centre] && this.isLit(from, centre) && this.isLit(centre, to)) return centre;
      centre = (centre + 1) % isUp.length;
    }
    return -1;
  }

  /** Whether mirrors set like this would break a link that it still has. */
  isDisturbedBy(mirrors: Mirrors): boolean {
    return this.links.some((to, at) => to >= 0 && to !== mirrors[at]);
  }

  /** Cuts what is dead or has moved. True if anything was cut. */
  follow(alive: PartFlags, mirrors: Mirrors): boolean {
    const { parts, links, isUp } = this;
    const switches = parts.switchesOf(alive);
    const hasSlices = Array.from({ length: parts.chassis.racks }, (_, rack) =>
      isWithin(parts.slicesOf(this.epoch.uses, rack), parts.slicesOf(alive, rack)),
    );
    let cuts = 0;
    links.forEach((to, at) => {
      if (to < 0 || (to === mirrors[at] && switches[Math.floor(at / parts.chassis.racks)])) return;
      links[at] = -1;
      cuts++;
    });
    this.ports.forEach((port, card) => {
      if (!isUp[card] || (alive[port] && hasSlices[this.rackOf[card]])) return;
      isUp[card] = 0;
      cuts++;
    });
    this.isDamaged ||= cuts > 0;
    return cuts > 0;
  }

  private isLit(from: number, to: number): boolean {
    const cards = this.isUp.length;
    const slot = this.slotOf[from * cards + to];
    if (slot < 0) return false;
    const number = this.crossbars.sending[slot * cards + from];
    return (
      this.links[number * this.parts.chassis.racks + this.rackOf[from]] === this.rackOf[to] &&
      this.crossbars.receiving[slot * cards + to] === number
    );
  }

  /** Returns how many pairs meet. Of two cards that light one fibre, only the first gets through. */
  private learnSlots(): number {
    const { rackOf, links, slotOf } = this;
    const { sending, receiving } = this.crossbars;
    const { racks } = this.parts.chassis;
    const cards = rackOf.length;
    const listener = new Int32Array(256 * racks);
    let pairs = 0;
    for (let slot = 0, first = 0; slot < cards; slot++, first += cards) {
      // Each is stamped with its slot, so that the last slot's listeners do not count.
      for (let card = 0; card < cards; card++)
        listener[receiving[first + card] * racks + rackOf[card]] = first + card + 1;
      for (let card = 0; card < cards; card++) {
        const fibres = sending[first + card] * racks;
        const to = fibres < links.length ? links[fibres + rackOf[card]] : -1;
        const receiver = to < 0 ? -1 : listener[fibres + to] - first - 1;
        if (receiver < 0) continue;
        listener[fibres + to] = 0;
        pairs += Number(slotOf[card * cards + receiver] < 0);
        slotOf[card * cards + receiver] = slot;
      }
    }
    return pairs;
  }
}
