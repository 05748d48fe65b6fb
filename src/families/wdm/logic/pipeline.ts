import { choice, count } from '../../../machines/setup.js';
import type { State } from '../../../machines/state.js';
import { countUsed, type WdmLogic } from '../design.js';
import { DEPTH, WASTE } from '../events.js';
import { Arbiter } from './arbiter.js';
import type { Ledger } from './ledger.js';
import { Receivers, STAMP_BITS } from './receivers.js';

export const MOST_DEPTH = 16;
export const OPCUT = [
  count('ports', 'the inputs, outputs and receivers', 2, 256),
  { ...count('rounds', 'the rounds of iSLIP in each scheduler', 1, 256, 2), isLive: true },
  STAMP_BITS,
  choice('wiring', 'how inputs reach receivers', ['rotating', 'fixed']),
];

export interface PipelineOptions {
  readonly rounds: number;
  readonly stampBits: number;
  readonly rotates: boolean;
  readonly firstDepth: number;
  readonly mostDepth: number;
  /** Without ranks, every stage looks at every head: the baseline, pipelined iSLIP. */
  readonly isRanked: boolean;
  /** Called in every slot. Returns -1, 0 or 1. */
  readonly steer?: (depth: number) => number;
}

const DROPPED = -1;
const CUT = -2;

/** One slot's connections, from the slot that opens them to the slot that carries them out. */
class Schedule {
  /** -1 while it is not open. */
  readonly depth: Int32Array;
  /** By input: the birth of the packet in its delay line or -1, its output, and its receiver or other fate. */
  readonly born: Int32Array;
  readonly output: Int32Array;
  readonly fate: Int32Array;
  /** By output: 1 while it is free, and the cell that it sends. */
  readonly room: Int32Array;
  readonly cell: Int32Array;
  readonly isBufferTaken: Int32Array;
  /** The announcement, by output and buffer: the best rank of a head there or 0, and that head's stamp. */
  readonly rank: Int32Array;
  readonly stamp: Int32Array;

  constructor(state: State, ports: number) {
    this.depth = state.int32(1, -1);
    this.born = state.int32(ports, -1);
    this.output = state.int32(ports);
    this.fate = state.int32(ports);
    this.room = state.int32(ports);
    this.cell = state.int32(ports);
    this.isBufferTaken = state.int32(ports);
    this.rank = state.int32(ports * ports);
    this.stamp = state.int32(ports * ports);
  }
}

/** Turns the stamps of an output's heads, -1 for none, into ranks from 1 by age. Ranks past `most` count as 0. */
export function rankStamps(stamps: Int32Array, ranks: Int32Array, most: number): void {
  ranks.fill(0);
  for (let rank = 1, passed = -1; rank <= most; rank++) {
    let least = -1;
    for (let flow = 0; flow < stamps.length; flow++)
      if (stamps[flow] > passed && (least < 0 || stamps[flow] < least)) least = stamps[flow];
    if (least < 0) return;
    for (let flow = 0; flow < stamps.length; flow++) if (stamps[flow] === least) ranks[flow] = rank;
    passed = least;
  }
}

/** The OpCut switch with one wavelength. At depth 0 it decides and sends in one slot. */
export class Pipeline implements WdmLogic {
  private readonly ports: number;
  private readonly receivers: Receivers;
  private readonly schedules: Schedule[];
  /** By stage, where 0 serves depth 0. */
  private readonly arbiters: Arbiter[];
  /** By stage and output: the slot and the buffer of its last match. */
  private readonly lastSlot: Int32Array;
  private readonly lastBuffer: Int32Array;
  private readonly depth: Int32Array;
  private readonly cutPointer: Int32Array;
  /** After the depth falls, an input keeps its longer delay until it is idle. Its header waits here for a slot. */
  private readonly late: Int32Array;
  private readonly winner: Int32Array;
  private readonly wantedRank: Int32Array;
  private readonly stamps: Int32Array;
  private readonly ranks: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly options: PipelineOptions,
  ) {
    const { state, fibres: ports } = ledger;
    const stages = { length: options.mostDepth + 1 };
    this.ports = ports;
    this.receivers = new Receivers(ledger, options.stampBits);
    this.schedules = Array.from(stages, () => new Schedule(state, ports));
    this.arbiters = Array.from(stages, () => new Arbiter(state, ports, ports));
    this.lastSlot = state.int32(stages.length * ports, -2);
    this.lastBuffer = state.int32(stages.length * ports);
    this.depth = state.int32(1, options.firstDepth);
    this.cutPointer = state.int32(ports);
    this.late = state.int32(ports, -1);
    this.winner = new Int32Array(ports);
    this.wantedRank = new Int32Array(ports);
    this.stamps = new Int32Array(ports);
    this.ranks = new Int32Array(ports);
  }

  decide(): void {
    const { meters, wanted } = this.ledger;
    const wish = this.options.steer?.(this.depth[0]) ?? 0;
    const change = wish !== 0 && countUsed(this.late) === 0 ? wish : 0;
    if (change !== 0) meters.emit(DEPTH, -1, -1, (this.depth[0] += change), -1);
    // A shallower schedule opened now would fall due together with the last one.
    if (change < 0) this.late.set(wanted);
    else this.open(this.scheduleAged(0));
    for (let age = Math.min(meters.slot, this.options.mostDepth); age >= 0; age--) {
      const schedule = this.scheduleAged(age);
      if (schedule.depth[0] === 0) this.runStage(schedule, 0);
      else if (age < schedule.depth[0]) this.runStage(schedule, age + 1);
    }
  }

  carryOut(): void {
    const { ledger, ports } = this;
    for (let age = Math.min(ledger.meters.slot, this.options.mostDepth); age >= 0; age--) {
      const { depth, born, output, fate, cell } = this.scheduleAged(age);
      if (depth[0] !== age) continue;
      depth[0] = -1;
      for (let port = 0; port < ports; port++) if (cell[port] >= 0) this.receivers.send(cell[port], port);
      for (let input = 0; input < ports; input++) {
        if (born[input] < 0) continue;
        const to = fate[input] === CUT ? output[input] : ports + fate[input];
        if (fate[input] !== DROPPED) ledger.connect(input, ledger.meters.slot - born[input], to);
        if (fate[input] === CUT) ledger.depart(input, born[input], output[input], true);
        else if (fate[input] === DROPPED) ledger.drop(input, born[input]);
        else ledger.store(input, born[input], fate[input]);
        born[input] = -1;
      }
    }
  }

  held(): number {
    const unstored = this.schedules.map(({ born, fate }) =>
      countUsed(born.filter((_, input) => fate[input] < 0)),
    );
    return unstored.reduce((total, count) => total + count, this.receivers.held() + countUsed(this.late));
  }

  private scheduleAged(age: number): Schedule {
    return this.schedules[(this.ledger.meters.slot - age) % this.schedules.length];
  }

  private open(schedule: Schedule): void {
    const { ports, receivers, late, winner, cutPointer } = this;
    const { wanted, meters } = this.ledger;
    const { born, output, fate, room } = schedule;
    schedule.depth[0] = this.depth[0];
    schedule.cell.fill(-1);
    schedule.isBufferTaken.fill(0);
    winner.fill(-1);
    for (let input = 0; input < ports; input++) {
      const isLate = late[input] >= 0;
      const to = (output[input] = isLate ? late[input] : wanted[input]);
      if (isLate) late[input] = wanted[input];
      born[input] = to < 0 ? -1 : meters.slot - Number(isLate);
      if (to < 0 || receivers.head[receivers.flowOf(input, to)] >= 0) continue;
      if (winner[to] < 0 || (winner[to] < cutPointer[to] && input >= cutPointer[to])) winner[to] = input;
    }
    for (let to = 0; to < ports; to++) {
      room[to] = Number(winner[to] < 0);
      if (winner[to] >= 0) cutPointer[to] = (winner[to] + 1) % ports;
      else this.announce(schedule, to);
    }
    for (let input = 0; input < ports; input++) {
      if (born[input] < 0) continue;
      const receiver = this.options.rotates ? (input + 1 + meters.slot) % ports : input;
      if (winner[output[input]] === input) fate[input] = CUT;
      else fate[input] = receivers.add(receiver, input, born[input], output[input]) ? receiver : DROPPED;
    }
  }

  private announce({ depth, rank, stamp }: Schedule, output: number): void {
    const { ports, receivers, stamps, ranks } = this;
    const first = output * ports;
    for (let input = 0; input < ports; input++) {
      const head = receivers.head[first + input];
      stamps[input] = head < 0 ? -1 : receivers.stamp[head];
      ranks[input] = Number(head >= 0);
      rank[first + input] = 0;
    }
    if (depth[0] > 0 && this.options.isRanked) rankStamps(stamps, ranks, depth[0] + 1);
    for (let input = 0; input < ports; input++) {
      if (ranks[input] === 0) continue;
      const at = first + receivers.bufferOf(receivers.head[first + input]);
      if (rank[at] > 0 && stamp[at] < stamps[input]) continue;
      rank[at] = ranks[input];
      stamp[at] = stamps[input];
    }
  }

  /** The buffer that this stage matched to an output in the slot before. The announcement is too old to know of that. */
  private staleBuffer(stage: number, output: number): number {
    const at = stage * this.ports + output;
    return stage >= 2 && this.options.isRanked && this.lastSlot[at] === this.ledger.meters.slot - 1
      ? this.lastBuffer[at]
      : -1;
  }

  private rankFor({ depth, rank }: Schedule, stage: number, output: number): number {
    if (stage === 0 || !this.options.isRanked) return 1;
    const stale = this.staleBuffer(stage, output);
    const first = output * this.ports;
    if (depth[0] !== 2 || stale < 0 || rank[first + stale] !== 2) return stage;
    for (let buffer = 0; buffer < this.ports; buffer++)
      if (buffer !== stale && rank[first + buffer] === 2) return 2;
    return 3;
  }

  private runStage(schedule: Schedule, stage: number): void {
    const { ports, receivers, wantedRank } = this;
    const { meters } = this.ledger;
    const { room, rank, stamp, isBufferTaken } = schedule;
    const arbiter = this.arbiters[stage];
    for (let output = 0; output < ports; output++) wantedRank[output] = this.rankFor(schedule, stage, output);
    for (let round = 0, count = 1; round < this.options.rounds && count > 0; round++) {
      for (let output = 0; output < ports; output++) {
        const stale = this.staleBuffer(stage, output);
        for (let buffer = 0, at = output * ports; room[output] > 0 && buffer < ports; buffer++, at++)
          if (rank[at] === wantedRank[output] && buffer !== stale && !isBufferTaken[buffer])
            arbiter.request(output, buffer, 0, stamp[at]);
      }
      count = arbiter.accept(room, round === 0);
      for (let index = 0; index < count; index++) {
        const buffer = arbiter.accepted[index];
        const output = arbiter.outputOf[buffer];
        const cell = receivers.cellOf(buffer, arbiter.tagOf[buffer]);
        isBufferTaken[buffer] = 1;
        this.lastSlot[stage * ports + output] = meters.slot;
        this.lastBuffer[stage * ports + output] = buffer;
        if (receivers.claim(cell, arbiter.tagOf[buffer], output)) schedule.cell[output] = cell;
        else meters.emit(WASTE, -1, arbiter.tagOf[buffer], output, buffer);
      }
    }
  }
}
