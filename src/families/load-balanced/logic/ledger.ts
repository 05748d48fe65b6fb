import { sum } from '../../../kernels/arrays.js';
import { Cells } from '../../../machines/cells.js';
import type { Flows } from '../../../machines/flows.js';
import { Meters, type Fault } from '../../../machines/meters.js';
import { State } from '../../../machines/state.js';
import * as events from '../events.js';
import * as fields from '../../../machines/cells.js';

// V8 folds a module's own constants into the code, but not imported ones. Every cell passes through here four times.
const { ARRIVED, BRANCH, CENTRE, CROSSED, DUE, FLOW, INDEX, INPUT, OUTPUT, SIBLING } = fields;
const {
  ARRIVAL,
  CROSS,
  DELAY_SLOTS,
  DEPART,
  INPUT_CELLS,
  INPUT_SLOTS,
  LAG_SLOTS,
  OUTPUT_CELLS,
  REFUSAL,
  REORDERED_CELLS,
  SPREAD,
  TRAILING_CELLS,
} = events;

/** A switch's memories, in cells. An arrival that would pass one of the first four is refused at the line. */
export interface Memory {
  readonly totalCells: number;
  readonly inputCells: number;
  /** The most in the whole switch for one output. */
  readonly backlogCells?: number;
  /** The same for one branch of a flow. */
  readonly flowCells?: number;
  readonly outputCells: number;
  /** The branches that the flow table has room for, if it can grow. */
  readonly flowEntries?: number;
}

const MOST_CELLS = 2 ** 22;
/** A best-effort cell's. As a stamp, it sorts last. */
export const NEVER_DUE = 2 ** 31 - 1;
const NO_LIMIT = 2 ** 30;

/** What every design shares: it names each cell, holds the switch to its memories, and tells of each move. */
export class Ledger {
  readonly state = new State();
  readonly meters: Meters;
  readonly cells: Cells;
  readonly words: Int32Array;
  readonly entries: number;
  /** Over the cells that have left: their delays, their delays until they were due, and how many each sum covers. */
  readonly delays = new Float64Array(4);
  private readonly backlogCells: number;
  private readonly flowCells: number;
  private readonly atInput: Int32Array;
  private readonly atOutput: Int32Array;
  private readonly backlog: Int32Array;
  /** By output: the first slot in which the output-queued switch has nothing to send. */
  private readonly referenceFreeSlot: Int32Array;
  /** By flow, the next index. By branch, the cells inside and one more than the highest index that has left. */
  private readonly nextIndex: Int32Array;
  private readonly inside: Int32Array;
  private readonly leftUpTo: Int32Array;

  constructor(
    readonly ports: number,
    readonly flows: Flows,
    private readonly memory: Memory,
    fault?: Fault,
  ) {
    const { state } = this;
    this.meters = new Meters(events.VOCABULARY, 2 * ports, fault);
    this.cells = new Cells(state, Math.min(memory.totalCells, MOST_CELLS));
    this.words = this.cells.words;
    this.entries = memory.flowEntries ?? flows.outputOf.length;
    this.backlogCells = memory.backlogCells ?? NO_LIMIT;
    this.flowCells = memory.flowCells ?? NO_LIMIT;
    this.atInput = state.int32(ports);
    this.atOutput = state.int32(ports);
    this.backlog = state.int32(ports);
    this.referenceFreeSlot = state.int32(ports);
    this.nextIndex = state.int32(this.entries);
    this.inside = state.int32(this.entries);
    this.leftUpTo = state.int32(this.entries);
  }

  /** Takes a cell in at its flow's input, or refuses it and returns -1. */
  admit(flow: number, isWelcome = true): number {
    const { flows, meters, words, backlog } = this;
    const { slot } = meters;
    const input = flows.inputOf[flow];
    const first = flows.firstBranch[flow];
    const end = flows.firstBranch[flow + 1];
    let hasRoom = isWelcome && this.atInput[input] < this.memory.inputCells && this.cells.room >= end - first;
    for (let branch = first; branch < end; branch++) {
      const output = flows.outputOf[branch];
      meters.tallies[output]++;
      hasRoom &&= backlog[output] < this.backlogCells && this.inside[branch] < this.flowCells;
    }
    const index = this.nextIndex[flow];
    meters.emit(hasRoom ? ARRIVAL : REFUSAL, flow, index, -1, -1);
    if (!hasRoom) return -1;

    this.nextIndex[flow]++;
    meters.gauge(INPUT_CELLS, ++this.atInput[input]);
    let sibling = -1;
    for (let branch = end - 1; branch >= first; branch--) {
      const cell = this.cells.take();
      const output = flows.outputOf[branch];
      const due = Math.max(slot, this.referenceFreeSlot[output]);
      this.referenceFreeSlot[output] = due + 1;
      backlog[output]++;
      this.inside[branch]++;
      words[cell + FLOW] = flow;
      words[cell + BRANCH] = branch;
      words[cell + INPUT] = input;
      words[cell + OUTPUT] = output;
      words[cell + INDEX] = index;
      words[cell + ARRIVED] = slot;
      words[cell + DUE] = due;
      words[cell + SIBLING] = sibling;
      sibling = cell;
    }
    return sibling;
  }

  /** The next copy of a multicast cell, or -1. Branches rise along the chain, so even a damaged state ends it. */
  siblingOf(cell: number): number {
    const sibling = this.words[cell + SIBLING];
    return sibling >= 0 && this.words[sibling + BRANCH] > this.words[cell + BRANCH] ? sibling : -1;
  }

  /** There must be room. */
  dummy(input: number, output: number): number {
    const { words } = this;
    const cell = this.cells.take();
    words[cell + FLOW] = words[cell + SIBLING] = -1;
    words[cell + INDEX] = words[cell + INPUT] = input;
    words[cell + OUTPUT] = output;
    return cell;
  }

  /** The cell, with all its copies, crosses the first fabric. */
  spread(cell: number, centre: number): void {
    const { words, meters } = this;
    const flow = words[cell + FLOW];
    if (flow < 0) {
      meters.emit(events.PAD, flow, words[cell + INDEX], centre, words[cell + OUTPUT]);
      return;
    }
    meters.emit(SPREAD, flow, words[cell + INDEX], centre, -1);
    meters.gauge(INPUT_SLOTS, meters.slot - words[cell + ARRIVED]);
    this.atInput[words[cell + INPUT]]--;
  }

  /** The cell crosses the second fabric. A dummy ends there, and gives false. */
  cross(cell: number, centre: number): boolean {
    const { words, meters } = this;
    const flow = words[cell + FLOW];
    const output = words[cell + OUTPUT];
    meters.emit(flow < 0 ? events.UNPAD : CROSS, flow, words[cell + INDEX], centre, output);
    if (flow < 0) {
      this.cells.free(cell);
      return false;
    }
    words[cell + CENTRE] = centre;
    words[cell + CROSSED] = meters.slot;
    this.atOutput[output]++;
    return true;
  }

  depart(cell: number): void {
    const { words, meters } = this;
    const output = words[cell + OUTPUT];
    const branch = words[cell + BRANCH];
    const index = words[cell + INDEX];
    const arrived = words[cell + ARRIVED];
    if (!meters.fault || !meters.strikes('lose-cell')) {
      const isAstray = meters.fault !== undefined && meters.strikes('wrong-output');
      const port = isAstray ? (output + 1) % this.ports : output;
      meters.emit(DEPART, words[cell + FLOW], index, words[cell + CENTRE], port);
    }
    if (index < this.leftUpTo[branch]) meters.peaks[REORDERED_CELLS]++;
    else this.leftUpTo[branch] = index + 1;
    meters.gauge(DELAY_SLOTS, meters.slot - arrived);
    meters.gauge(LAG_SLOTS, meters.slot - words[cell + DUE]);
    meters.tallies[this.ports + words[cell + INPUT]]++;
    this.delays[0] += meters.slot - arrived;
    this.delays[2]++;
    if (words[cell + DUE] !== NEVER_DUE) {
      this.delays[1] += words[cell + DUE] - arrived;
      this.delays[3]++;
    }
    this.atOutput[output]--;
    this.forget(cell);
  }

  /** One copy is dropped: at a central buffer, unless `stage` says otherwise. */
  lose(cell: number, centre: number, stage?: 'input' | 'output'): void {
    const { words } = this;
    this.meters.emit(events.LOSS, words[cell + FLOW], words[cell + INDEX], centre, words[cell + OUTPUT]);
    if (stage === 'input') this.atInput[words[cell + INPUT]]--;
    if (stage === 'output') this.atOutput[words[cell + OUTPUT]]--;
    this.forget(cell);
  }

  get heldCopies(): number {
    return sum(this.backlog);
  }

  heldAtOutput(output: number): number {
    return this.atOutput[output];
  }

  /** Takes an output's measure, once it has sent what it can in this slot. */
  measure(output: number): void {
    const { meters } = this;
    const referenceQueue = Math.max(0, this.referenceFreeSlot[output] - meters.slot - 1);
    meters.gauge(TRAILING_CELLS, this.backlog[output] - referenceQueue);
    meters.gauge(OUTPUT_CELLS, this.atOutput[output]);
    if (this.atOutput[output] > this.memory.outputCells) meters.fail(events.OVERFLOW, output);
  }

  private forget(cell: number): void {
    this.backlog[this.words[cell + OUTPUT]]--;
    this.inside[this.words[cell + BRANCH]]--;
    this.cells.free(cell);
  }
}

export interface SwitchLogic {
  /** One slot, with no allocation. `arrivals` has a flow, or -1, for each input. */
  step(arrivals: Int32Array): void;
}
