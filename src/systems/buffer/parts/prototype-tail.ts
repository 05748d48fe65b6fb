import { SHORTCUT, STORE, OVERFLOW, REFUSAL, WRITE, READ, MISS } from '../events.js';
import type { Parameters } from '../design.js';
import type { Instruments } from '../instruments.js';
import { PointerLists } from './pointer-lists.js';
import { NONE } from './free-list.js';

export const PROTOTYPE_GAUGES = ['tailBlocks', 'headBlocksPerDram', 'pointerAccesses'] as const;
export const [TAIL_GAUGE, HEAD_GAUGE, POINTER_GAUGE] = [0, 1, 2];

export const READ_PIPELINE_CLOCKS = 2;
/** The blocks outside the tail memory: one in the write pipeline, and those in the read pipeline. */
export const PIPELINE_BLOCKS = 1 + READ_PIPELINE_CLOCKS;

// A pipeline stage. STAMP is the reorder stage that a short-cut is bound for, or NONE for a write to DRAM.
const [FLOW, INDEX, DRAM, STAMP, STAGE_WORDS] = [0, 1, 2, 3, 4];
const [HELD_BYTES, LAST_READ_CLOCK, LAST_READ_DRAM] = [0, 1, 2];

/** The prototype's tail part and DRAMs. Any block asked of it appears in the reorder stage k + 2 clocks later. */
export class PrototypeTail {
  /** By timestamp, which is the clock of the request modulo k + 3. */
  readonly reorder: { flow: Int32Array; index: Int32Array; bytes: Int32Array };
  private readonly queues: number;
  private readonly drams: number;
  private readonly wordBytes: number;
  /** By flow: its unfinished block, and the DRAM of that block or else of its next. */
  private readonly aggregation: { index: Int32Array; bytes: Int32Array; dram: Int32Array };
  private readonly writeStage: Int32Array;
  /** The oldest is first. */
  private readonly readStages: Int32Array[];
  /** One list for each DRAM and flow, so that a short-cut always takes the head of a list. */
  private readonly memory: PointerLists;
  /** For each DRAM, the flows that have a block in `memory`, and where each is among them. */
  private readonly ready: { flows: Int32Array; place: Int32Array; count: Int32Array };
  /** By DRAM: the one short-cut that may wait for the tail memory. */
  private readonly waiting: { flow: Int32Array; stamp: Int32Array };
  private readonly dramLists: PointerLists[];
  /** By DRAM: blocks begun and not yet asked for. */
  private readonly promised: Int32Array;
  private readonly registers: Int32Array;

  constructor(
    private readonly parameters: Parameters,
    private readonly instruments: Instruments,
  ) {
    const [{ queues, drams, wordBytes, tailBlocks, dramBlocks }, { state }] = [parameters, instruments];
    [this.queues, this.drams, this.wordBytes] = [queues, drams, wordBytes];
    const stamps = drams + READ_PIPELINE_CLOCKS + 1;
    this.reorder = {
      flow: state.int32(stamps, NONE),
      index: state.int32(stamps),
      bytes: state.int32(stamps),
    };
    this.aggregation = { index: state.int32(queues), bytes: state.int32(queues), dram: state.int32(queues) };
    this.writeStage = state.int32(STAGE_WORDS, NONE);
    this.readStages = Array.from({ length: READ_PIPELINE_CLOCKS }, () => state.int32(STAGE_WORDS, NONE));
    // The spare block is the free-list cache's, which a store takes before the same clock's retrieval returns one.
    this.memory = new PointerLists(state, queues * drams, tailBlocks + 1);
    this.memory.free.takePortUse();
    this.ready = {
      flows: state.int32(queues * drams),
      place: state.int32(queues * drams),
      count: state.int32(drams),
    };
    this.waiting = { flow: state.int32(drams, NONE), stamp: state.int32(drams) };
    this.dramLists = Array.from({ length: drams }, () => new PointerLists(state, queues, dramBlocks));
    this.promised = state.int32(drams);
    this.registers = state.int32(3);
    this.registers[LAST_READ_CLOCK] = -drams;
  }

  get heldBytes(): number {
    return this.registers[HELD_BYTES];
  }

  /** Moves both pipelines on, and lets this clock's DRAM take a block. */
  advance(dram: number): void {
    const { instruments, memory, readStages } = this;
    this.leaveReadPipeline(readStages[0]);
    for (let stage = 1; stage < readStages.length; stage++)
      for (let word = 0; word < STAGE_WORDS; word++) readStages[stage - 1][word] = readStages[stage][word];
    const storedFlow = this.writeStage[FLOW];
    if (storedFlow !== NONE) this.store(this.writeStage);
    this.retrieve(dram, readStages[readStages.length - 1]);
    memory.free.settle();
    instruments.gauge(POINTER_GAUGE, memory.free.takePortUse());
    instruments.gauge(TAIL_GAUGE, memory.blocks);
    if (storedFlow !== NONE && memory.blocks > this.parameters.tailBlocks)
      instruments.fail(OVERFLOW, storedFlow);
  }

  hasRoom(flow: number, bytes: number): boolean {
    const dram = this.dramBegun(flow, bytes);
    return dram === NONE || this.promised[dram] < this.parameters.dramBlocks;
  }

  /** Merges a bus word with its flow's unfinished block. False if it is refused. */
  merge(flow: number, bytes: number): boolean {
    const { aggregation, wordBytes, writeStage } = this;
    const held = aggregation.bytes[flow];
    const dram = aggregation.dram[flow];
    if (!this.hasRoom(flow, bytes)) {
      this.instruments.emit(REFUSAL, flow, 0, bytes);
      return false;
    }
    const begun = this.dramBegun(flow, bytes);
    if (begun !== NONE) this.promised[begun]++;
    this.instruments.emit(STORE, flow, aggregation.index[flow] + held, bytes);
    this.registers[HELD_BYTES] += bytes;
    aggregation.bytes[flow] += bytes;
    if (held + bytes >= wordBytes) {
      writeStage[FLOW] = flow;
      writeStage[INDEX] = aggregation.index[flow];
      writeStage[DRAM] = dram;
      this.closeBlock(flow, wordBytes);
    }
    return true;
  }

  /** Sends for a flow's oldest block of one DRAM, looking for it from the DRAM back towards the line. */
  fetch(flow: number, dram: number, stamp: number): void {
    const { aggregation, writeStage, wordBytes } = this;
    this.promised[dram]--;
    // A DRAM lists a block from the clock in which its write starts.
    if (this.dramLists[dram].length[flow] > 0) {
      this.readDram(flow, dram, stamp);
      return;
    }
    for (const stage of this.readStages) {
      if (stage[FLOW] !== flow || stage[DRAM] !== dram || stage[STAMP] !== NONE) continue;
      stage[STAMP] = stamp;
      return;
    }
    if (this.memory.length[dram * this.queues + flow] > 0) {
      this.waiting.flow[dram] = flow;
      this.waiting.stamp[dram] = stamp;
    } else if (writeStage[FLOW] === flow && writeStage[DRAM] === dram) {
      this.cutShort(flow, writeStage[INDEX], wordBytes, stamp);
      writeStage[FLOW] = NONE;
    } else if (aggregation.bytes[flow] > 0 && aggregation.dram[flow] === dram) {
      this.cutShort(flow, aggregation.index[flow], aggregation.bytes[flow], stamp);
      this.closeBlock(flow, aggregation.bytes[flow]);
    } else this.instruments.fail(MISS, flow);
  }

  /** The DRAM of the block that this word would begin, or NONE. */
  private dramBegun(flow: number, bytes: number): number {
    const held = this.aggregation.bytes[flow];
    if (held === 0) return this.aggregation.dram[flow];
    return held + bytes > this.wordBytes ? (this.aggregation.dram[flow] + 1) % this.drams : NONE;
  }

  private closeBlock(flow: number, bytes: number): void {
    const { aggregation } = this;
    aggregation.index[flow] += bytes;
    aggregation.bytes[flow] -= bytes;
    aggregation.dram[flow] = (aggregation.dram[flow] + 1) % this.drams;
  }

  private store(stage: Int32Array): void {
    const flow = stage[FLOW];
    const base = stage[DRAM] * this.queues;
    if (!this.memory.push(base + flow, flow, stage[INDEX])) this.registers[HELD_BYTES] -= this.wordBytes;
    else if (this.memory.length[base + flow] === 1) {
      const place = this.ready.count[stage[DRAM]]++;
      this.ready.place[base + flow] = place;
      this.ready.flows[base + place] = flow;
    }
    stage[FLOW] = NONE;
  }

  /** A waiting short-cut wins; otherwise any flow with a block. */
  private retrieve(dram: number, stage: Int32Array): void {
    const { memory, ready, waiting } = this;
    const base = dram * this.queues;
    stage[FLOW] = NONE;
    if (ready.count[dram] === 0) return;
    const isShortCut = waiting.flow[dram] !== NONE;
    const flow = isShortCut ? waiting.flow[dram] : ready.flows[base];
    const address = memory.shift(base + flow);
    stage[FLOW] = memory.queue[address];
    stage[INDEX] = memory.index[address];
    stage[DRAM] = dram;
    stage[STAMP] = isShortCut ? waiting.stamp[dram] : NONE;
    waiting.flow[dram] = NONE;
    if (memory.length[base + flow] > 0) return;
    const moved = ready.flows[base + --ready.count[dram]];
    ready.flows[base + ready.place[base + flow]] = moved;
    ready.place[base + moved] = ready.place[base + flow];
  }

  private leaveReadPipeline(stage: Int32Array): void {
    const flow = stage[FLOW];
    if (flow === NONE) return;
    if (stage[STAMP] !== NONE) {
      this.cutShort(flow, stage[INDEX], this.wordBytes, stage[STAMP]);
      return;
    }
    this.registers[HELD_BYTES] -= this.wordBytes;
    if (this.dramLists[stage[DRAM]].push(flow, flow, stage[INDEX]))
      this.instruments.emit(WRITE, flow, stage[INDEX], this.wordBytes, stage[DRAM]);
    else this.instruments.fail(OVERFLOW, flow);
  }

  private readDram(flow: number, dram: number, stamp: number): void {
    const { instruments, registers } = this;
    const lists = this.dramLists[dram];
    const address = lists.shift(flow);
    const isLastBusy = instruments.slot - registers[LAST_READ_CLOCK] < this.drams;
    const bank = isLastBusy && instruments.strikes('bank-conflict') ? registers[LAST_READ_DRAM] : dram;
    registers[LAST_READ_CLOCK] = instruments.slot;
    registers[LAST_READ_DRAM] = bank;
    instruments.emit(READ, lists.queue[address], lists.index[address], this.wordBytes, bank);
    this.hold(lists.queue[address], lists.index[address], this.wordBytes, stamp);
  }

  private cutShort(flow: number, index: number, bytes: number, stamp: number): void {
    this.instruments.emit(SHORTCUT, flow, index, bytes);
    this.registers[HELD_BYTES] -= bytes;
    this.hold(flow, index, bytes, stamp);
  }

  private hold(flow: number, index: number, bytes: number, stamp: number): void {
    this.reorder.flow[stamp] = flow;
    this.reorder.index[stamp] = index;
    this.reorder.bytes[stamp] = bytes;
  }
}
