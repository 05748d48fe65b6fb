import type { State } from '../../../machines/state.js';
import { DARK, isTwoByTwo, setCell, type Cell, type Settings, type Switch } from '../netlist.js';

/** Connections booked ahead for some consecutive switches of a netlist, up to `horizon` slots from now. */
export class Timetable {
  private readonly firstInlet: number;
  private readonly inlets: number;
  private readonly firstLink: number;
  private readonly links: number;
  private readonly rows: number;
  private readonly booked: Int32Array;
  private readonly taken: Int32Array;
  private readonly twoByTwos: readonly Switch[];
  private isTrial = false;
  private clashes = 0;

  constructor(state: State, switches: readonly Switch[], horizon: number) {
    const [first, last] = [switches[0], switches[switches.length - 1]];
    this.firstInlet = first.firstInlet;
    this.inlets = last.firstInlet + last.inlets.length - first.firstInlet;
    this.firstLink = first.outlets[0];
    this.links = last.outlets[0] + last.outlets.length - this.firstLink;
    this.rows = horizon + 1;
    this.booked = state.int32(this.rows * this.inlets, DARK);
    this.taken = state.int32(this.rows * this.links);
    this.twoByTwos = switches.filter(isTwoByTwo);
  }

  connect(at: Switch, slot: number, inlet: number, outlet: number): void {
    if (this.isTrial) {
      this.clashes += Number(this.isTaken(at, slot, outlet));
      return;
    }
    const row = slot % this.rows;
    this.booked[row * this.inlets + at.firstInlet - this.firstInlet + inlet] = outlet;
    this.taken[row * this.links + at.outlets[outlet] - this.firstLink] = 1;
  }

  isTaken(at: Switch, slot: number, outlet: number): boolean {
    return this.taken[(slot % this.rows) * this.links + at.outlets[outlet] - this.firstLink] === 1;
  }

  /** Takes a packet round a cell's loop that many times. Gives the slot in which it leaves. */
  visit(cell: Cell, slot: number, turns: number): number {
    for (let turn = 0; turn <= turns; turn++)
      this.connect(cell, slot + turn * cell.loopSlots, Number(turn > 0), Number(turn < turns));
    return slot + turns * cell.loopSlots;
  }

  /** Takes the loops that the bits of `delay` name. A loop of `scale` slots is bit 0. */
  visitByBits(cells: readonly Cell[], slot: number, delay: number, scale = 1): number {
    for (const cell of cells) slot = this.visit(cell, slot, Number((delay & (cell.loopSlots / scale)) !== 0));
    return slot;
  }

  /** Books a route only if every link of it is free. */
  tryRoute(route: () => void): boolean {
    this.isTrial = true;
    this.clashes = 0;
    route();
    this.isTrial = false;
    if (this.clashes > 0) return false;
    route();
    return true;
  }

  /** Writes this slot's settings and forgets them. A 2×2 switch is always on bar or cross, and idles on cross. */
  emit(slot: number, settings: Settings): void {
    const { booked, inlets, links } = this;
    const row = slot % this.rows;
    for (let inlet = 0, at = row * inlets; inlet < inlets; inlet++, at++) {
      settings[this.firstInlet + inlet] = booked[at];
      booked[at] = DARK;
    }
    this.taken.fill(0, row * links, (row + 1) * links);
    for (const each of this.twoByTwos) {
      const [upper, lower] = [settings[each.firstInlet], settings[each.firstInlet + 1]];
      if (upper === DARK || lower === DARK) setCell(settings, each, upper !== 0 && lower !== 1);
    }
  }
}
