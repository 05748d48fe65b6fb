import { hashOf } from '../../kernels/hash.js';
import type { Section, Tables } from '../board.js';
import type { DataPlane } from '../family.js';
import type { Queues } from '../queues.js';
import { State } from '../state.js';
import { loopsFor, offsetsOf, packCellStates, unpackCellStates, type CellStates } from './cell-states.js';
import { Simulator } from './model.js';
import { newSettings, setCell, type Netlist, type Settings } from './netlist.js';
import { tsiBenes } from './policies/tsi-benes.js';

const MOST_SLOTS_A_FRAME = 2 ** 14;
/** The latency is under two cycles, so no more than three are inside. */
const CYCLES_INSIDE = 3;

interface Table {
  readonly states: CellStates;
  readonly hash: number;
}

function tableOf(states: CellStates): Table {
  return { states, hash: hashOf(packCellStates(states).payload) };
}

/** A chain of cells as the emulator runs it, with a packet in every slot. Each cell swaps tables at its own offset. */
export class InterchangeModel implements DataPlane {
  private readonly netlist: Netlist;
  private readonly simulator: Simulator;
  private readonly settings: Settings;
  private readonly offsets: number[];
  private readonly label = new Int32Array(1);
  /** The table of each cycle that is inside. */
  private readonly inside: Table[];
  private latest: Table;
  /** A hash and then each slot's place: of the cycle now leaving, and of the last that left whole. */
  private readonly leaving: Uint32Array;
  private readonly report: Uint32Array;
  private slot = 0;
  private delivered = 0;

  constructor(
    private readonly slots: number,
    private readonly lineCells: number,
    queues: Queues,
  ) {
    this.netlist = tsiBenes.design({ frameSlots: slots }).netlist;
    this.simulator = new Simulator(this.netlist, new State());
    this.settings = newSettings(this.netlist);
    this.offsets = offsetsOf(loopsFor(slots));
    this.latest = tableOf(this.netlist.switches.map(() => new Uint8Array(slots)));
    this.inside = new Array<Table>(CYCLES_INSIDE).fill(this.latest);
    this.leaving = new Uint32Array(1 + slots);
    this.report = Uint32Array.of(this.latest.hash, ...new Array<number>(slots).keys());
    queues.include(() => ({
      offered: BigInt(this.slot),
      delivered: BigInt(this.delivered),
      dropped: 0n,
      queued: BigInt(this.slot - this.delivered),
    }));
  }

  /** The section may be left out, and then nothing changes. */
  load(sections: readonly Section[]): () => void {
    const states = unpackCellStates(sections, this.slots);
    return () => {
      if (states) this.latest = tableOf(states);
      this.playFallback();
    };
  }

  playFallback(): void {
    for (const end = this.slot + Math.min(this.lineCells, MOST_SLOTS_A_FRAME); this.slot < end; this.slot++)
      this.step();
  }

  tables(): Tables {
    return { 'slot-places': this.report.slice() };
  }

  private step(): void {
    const { slot, slots, offsets, simulator, leaving } = this;
    const { switches } = this.netlist;
    if (slot % slots === 0) this.inside[(slot / slots) % CYCLES_INSIDE] = this.latest;
    for (let cell = 0; cell < switches.length; cell++) {
      const ownSlot = Math.max(0, slot - offsets[cell]);
      setCell(this.settings, switches[cell], this.tableAt(ownSlot).states[cell][ownSlot % slots] === 0);
    }
    this.label[0] = 1 + (slot % slots);
    simulator.step(this.label, this.settings);
    if (simulator.sent[0] === 0) return;
    this.delivered++;
    const outSlot = slot - offsets[switches.length];
    leaving[simulator.sent[0]] = outSlot % slots;
    if (outSlot % slots < slots - 1) return;
    leaving[0] = this.tableAt(outSlot).hash;
    this.report.set(leaving);
  }

  private tableAt(slot: number): Table {
    return this.inside[Math.floor(slot / this.slots) % CYCLES_INSIDE];
  }
}
