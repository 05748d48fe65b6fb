import type { Section, Tables } from '../../contract/board.js';
import type { DataPlane } from '../../contract/driver.js';
import type { Queues } from '../../contract/queues.js';
import { hashOf } from '../../kernels/hash.js';
import { State } from '../../machines/state.js';
import { emptyTable, NO_PLACE, packTable, unpackTable, type CycleTable } from './cycle-table.js';
import type { Interchange } from './interchange.js';
import { Simulator } from './model.js';
import { newSettings, type Settings } from './netlist.js';

export const MOST_SLOTS_A_FRAME = 2 ** 14;
const NO_TABLE = 0;

interface Loaded extends CycleTable {
  readonly hash: number;
}

/** A cycle that has begun to enter, and may not have left yet. */
interface Cycle {
  table: Loaded;
  firstSlot: number;
  /** It admits nothing, so that the packets of earlier cycles can leave before the table changes. */
  isDraining: boolean;
  packetsInside: number;
  readonly places: Uint32Array;
}

/** The netlist as the emulator runs it, with a packet in every admitted slot. Each switch swaps tables at its own offset. */
export class InterchangeModel implements DataPlane {
  private readonly simulator: Simulator;
  private readonly settings: Settings;
  private readonly label = new Int32Array(1);
  /** A ring. A packet's label is its slot's place in it, from 1. */
  private readonly cycles: Cycle[];
  /** A hash and then each slot's place, of the last cycle that has left whole. */
  private readonly report: Uint32Array;
  private readonly counts = { offered: 0, delivered: 0, dropped: 0 };
  private latest: Loaded;
  private playing: Loaded;
  private drainedCycles = 0;
  private slot = 0;

  constructor(
    private readonly interchange: Interchange,
    private readonly lineCells: number,
    queues: Queues,
  ) {
    const { construction, slots, tailSlots } = interchange;
    this.simulator = new Simulator(construction.netlist, new State());
    this.settings = newSettings(construction.netlist);
    this.latest = this.playing = { ...emptyTable(interchange), hash: NO_TABLE };
    this.cycles = Array.from({ length: 1 + Math.ceil(tailSlots / slots) }, () => ({
      table: this.latest,
      firstSlot: 0,
      isDraining: false,
      packetsInside: 0,
      places: new Uint32Array(slots),
    }));
    this.report = new Uint32Array(1 + slots).fill(NO_PLACE).fill(NO_TABLE, 0, 1);
    queues.include(() => {
      const [offered, delivered, dropped] = Object.values(this.counts).map(BigInt);
      return { offered, delivered, dropped, queued: offered - delivered - dropped };
    });
  }

  /** The section may be left out, and then nothing changes. */
  load(sections: readonly Section[]): () => void {
    const table = unpackTable(this.interchange, sections);
    return () => {
      if (table) this.latest = { ...table, hash: hashOf(packTable(this.interchange, table).payload) };
      this.playFallback();
    };
  }

  playFallback(): void {
    const { slots, tailSlots } = this.interchange;
    for (const end = this.slot + Math.min(this.lineCells, MOST_SLOTS_A_FRAME); this.slot < end; this.slot++) {
      if (this.slot % slots === 0) this.open(this.cycleAt(this.slot));
      this.setSwitches();
      this.move();
      const leftSlot = this.slot - tailSlots;
      if (leftSlot >= 0 && leftSlot % slots === slots - 1) this.close(this.cycleAt(leftSlot));
    }
  }

  tables(): Tables {
    return { 'slot-places': this.report.slice() };
  }

  private open(cycle: Cycle): void {
    const isDue = this.latest.hash !== this.playing.hash;
    cycle.isDraining = isDue && this.drainedCycles < this.playing.drainCycles;
    this.drainedCycles = cycle.isDraining ? this.drainedCycles + 1 : 0;
    if (!cycle.isDraining) this.playing = this.latest;
    cycle.table = this.playing;
    cycle.firstSlot = this.slot;
    cycle.places.fill(NO_PLACE);
  }

  private setSwitches(): void {
    const { construction, slots, offsets } = this.interchange;
    const { switches } = construction.netlist;
    for (let index = 0; index < switches.length; index++) {
      const ownSlot = Math.max(0, this.slot - offsets[index]);
      const row = this.cycleAt(ownSlot).table.settings[ownSlot % slots];
      const { firstInlet, inlets } = switches[index];
      for (let at = firstInlet; at < firstInlet + inlets.length; at++) this.settings[at] = row[at];
    }
  }

  private move(): void {
    const { slot, cycles, simulator, counts } = this;
    const { slots, latencySlots } = this.interchange;
    const entering = this.cycleAt(slot);
    const packets = entering.isDraining ? 0 : entering.table.admitted[slot % slots];
    this.label[0] = packets * (1 + (slot % (slots * cycles.length)));
    entering.packetsInside += packets;
    counts.offered += packets;
    simulator.step(this.label, this.settings);
    const sent = simulator.sent[0] - 1;
    if (sent < 0) return;
    const leaving = this.cycleAt(sent);
    // A bad table can keep a packet until after its cycle has counted it as lost.
    if (leaving.packetsInside === 0) return;
    leaving.packetsInside--;
    counts.delivered++;
    leaving.places[sent % slots] = slot - leaving.firstSlot - latencySlots;
  }

  private close(cycle: Cycle): void {
    this.counts.dropped += cycle.packetsInside;
    cycle.packetsInside = 0;
    this.report[0] = cycle.isDraining ? NO_TABLE : cycle.table.hash;
    this.report.set(cycle.places, 1);
  }

  private cycleAt(slot: number): Cycle {
    return this.cycles[Math.floor(slot / this.interchange.slots) % this.cycles.length];
  }
}
