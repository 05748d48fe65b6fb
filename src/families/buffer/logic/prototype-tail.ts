import type { Parameters } from '../../../machines/setup.js';
import { MISS, OVERFLOW, READ, REFUSAL, SHORTCUT, STORE, WRITE } from '../events.js';
import type { BufferMeters } from '../meters.js';
import { PointerLists } from './pointer-lists.js';
import type { PrototypeHead } from './prototype-head.js';
import { POINTER_GAUGE, READ_PIPELINE_CLOCKS, TAIL_GAUGE } from './prototype-shape.js';
import { BlockLists } from './striped/block-lists.js';
import { dramAfter } from './striped/geometry.js';

const NONE = -1;

// `words` holds a register, the pipeline stages, a record for each DRAM, and one for each flow.
const HELD_BYTES = 0;

const STAGE_WORDS = 4;
const FLOW = 0;
const INDEX = 1;
const DRAM = 2;
/** The reorder stage that a short-cut is bound for, or NONE for a write to DRAM. */
const STAMP = 3;
const WRITE_STAGE = STAGE_WORDS;
/** The read stages take turns, so that a block stays where it is as it passes through them. */
const READ_STAGES = WRITE_STAGE + STAGE_WORDS;
const PORTS = READ_STAGES + READ_PIPELINE_CLOCKS * STAGE_WORDS;

const PORT_WORDS = 4;
/** Blocks begun and not yet asked for. */
const PROMISED = 0;
const READY_FLOWS = 1;
/** The one short-cut that may wait for the tail memory. */
const WAITING_FLOW = 2;
const WAITING_STAMP = 3;

// The aggregation memory. A flow's unfinished block has an INDEX and a DRAM, which is else that of its next.
const FLOW_WORDS = 3;
const BYTES = 0;

/** The prototype's tail part and DRAMs. Any block asked of it leaves the reorder stage k + 2 clocks later. */
export class PrototypeTail {
  private readonly queues: number;
  private readonly drams: number;
  private readonly wordBytes: number;
  private readonly tailBlocks: number;
  private readonly dramBlocks: number;
  private readonly words: Int32Array;
  private readonly firstFlow: number;
  /** One list for each flow and DRAM, so that a short-cut always takes the head of a list. */
  private readonly memory: PointerLists;
  /** For each DRAM, the flows that have a block in `memory`; and by list, where its flow is among them. */
  private readonly readyFlows: Int32Array;
  private readonly readyPlaces: Int32Array;
  /** The same lists in the DRAMs. A block is listed from the clock in which its write starts. */
  private readonly written: BlockLists;
  /** Only a planted fault keeps this. It is outside the state, which must match a sound model's until the fault strikes. */
  private readonly lastRead = { clock: -Infinity, dram: 0 };

  constructor(
    { queues, drams, wordBytes, tailBlocks, dramBlocks }: Parameters,
    private readonly head: PrototypeHead,
    private readonly meters: BufferMeters,
  ) {
    const { state } = meters;
    [this.queues, this.drams, this.wordBytes] = [queues, drams, wordBytes];
    [this.tailBlocks, this.dramBlocks] = [tailBlocks, dramBlocks];
    this.firstFlow = PORTS + PORT_WORDS * drams;
    this.words = state.int32(this.firstFlow + FLOW_WORDS * queues).fill(NONE, WRITE_STAGE, PORTS);
    for (let dram = 0; dram < drams; dram++) this.words[PORTS + PORT_WORDS * dram + WAITING_FLOW] = NONE;
    // The spare block is the free-list cache's, which a store takes before the same clock's retrieval returns one.
    this.memory = new PointerLists(state, queues * drams, tailBlocks + 1);
    this.memory.free.takePortUse();
    this.readyFlows = state.int32(queues * drams);
    this.readyPlaces = state.int32(queues * drams);
    this.written = new BlockLists(state, queues * drams, drams * dramBlocks);
  }

  get heldBytes(): number {
    return this.words[HELD_BYTES];
  }

  get heldBlocks(): number {
    return this.memory.blocks;
  }

  /** Moves both pipelines on, and lets this clock's DRAM take a block. */
  advance(dram: number): void {
    const { meters, memory, words } = this;
    const stage = READ_STAGES + STAGE_WORDS * (meters.slot % READ_PIPELINE_CLOCKS);
    if (words[stage + FLOW] >= 0) this.leaveReadPipeline(stage);
    const storedFlow = words[WRITE_STAGE + FLOW];
    if (storedFlow >= 0) this.store(storedFlow);
    if (words[PORTS + PORT_WORDS * dram + READY_FLOWS] > 0) this.retrieve(dram, stage);
    memory.free.settle();
    const { blocks } = memory;
    meters.gauge(POINTER_GAUGE, memory.free.takePortUse());
    meters.gauge(TAIL_GAUGE, blocks);
    if (blocks > this.tailBlocks && storedFlow >= 0) meters.fail(OVERFLOW, storedFlow);
  }

  hasRoom(flow: number, bytes: number): boolean {
    const port = this.portBegun(this.firstFlow + FLOW_WORDS * flow, bytes);
    return port < 0 || this.words[port + PROMISED] < this.dramBlocks;
  }

  /** Merges a bus word with its flow's unfinished block. False if it is refused. */
  merge(flow: number, bytes: number): boolean {
    const { words } = this;
    const open = this.firstFlow + FLOW_WORDS * flow;
    const port = this.portBegun(open, bytes);
    if (port >= 0) {
      if (words[port + PROMISED] >= this.dramBlocks) {
        this.meters.emit(REFUSAL, flow, 0, bytes);
        return false;
      }
      words[port + PROMISED]++;
    }
    const held = words[open + BYTES];
    this.meters.emit(STORE, flow, words[open + INDEX] + held, bytes, 0);
    words[HELD_BYTES] += bytes;
    words[open + BYTES] = held + bytes;
    if (held + bytes >= this.wordBytes) {
      words[WRITE_STAGE + FLOW] = flow;
      words[WRITE_STAGE + INDEX] = words[open + INDEX];
      words[WRITE_STAGE + DRAM] = words[open + DRAM];
      this.closeBlock(open, this.wordBytes);
    }
    return true;
  }

  /** Sends for a flow's oldest block of one DRAM. */
  fetch(flow: number, dram: number, stamp: number): void {
    const { meters, words, written } = this;
    const list = flow * this.drams + dram;
    words[PORTS + PORT_WORDS * dram + PROMISED]--;
    if (written.first(list) < 0) {
      this.searchTail(flow, dram, stamp);
      return;
    }
    const cell = written.shift(list);
    const bank = meters.fault ? this.bankUnderFault(dram) : dram;
    meters.emit(READ, written.queueOf(cell), written.indexOf(cell), this.wordBytes, bank);
    this.head.hold(stamp, written.queueOf(cell), written.indexOf(cell), this.wordBytes);
  }

  /** The block searcher, which looks from the DRAM back towards the line. */
  private searchTail(flow: number, dram: number, stamp: number): void {
    const { words } = this;
    const open = this.firstFlow + FLOW_WORDS * flow;
    for (let age = 1; age <= READ_PIPELINE_CLOCKS; age++) {
      const stage = READ_STAGES + STAGE_WORDS * ((this.meters.slot + age) % READ_PIPELINE_CLOCKS);
      if (words[stage + FLOW] !== flow || words[stage + DRAM] !== dram || words[stage + STAMP] >= 0) continue;
      words[stage + STAMP] = stamp;
      return;
    }
    if (!this.memory.isEmpty(flow * this.drams + dram)) {
      words[PORTS + PORT_WORDS * dram + WAITING_FLOW] = flow;
      words[PORTS + PORT_WORDS * dram + WAITING_STAMP] = stamp;
    } else if (words[WRITE_STAGE + FLOW] === flow && words[WRITE_STAGE + DRAM] === dram) {
      this.cutShort(flow, words[WRITE_STAGE + INDEX], this.wordBytes, stamp);
      words[WRITE_STAGE + FLOW] = NONE;
    } else if (words[open + BYTES] > 0 && words[open + DRAM] === dram) {
      this.cutShort(flow, words[open + INDEX], words[open + BYTES], stamp);
      this.closeBlock(open, words[open + BYTES]);
    } else this.meters.fail(MISS, flow);
  }

  /** The record of the DRAM whose block this word would begin, or NONE. */
  private portBegun(open: number, bytes: number): number {
    const held = this.words[open + BYTES];
    const dram = this.words[open + DRAM];
    if (held === 0) return PORTS + PORT_WORDS * dram;
    return held + bytes > this.wordBytes ? PORTS + PORT_WORDS * dramAfter(dram, this.drams) : NONE;
  }

  private closeBlock(open: number, bytes: number): void {
    const { words } = this;
    words[open + INDEX] += bytes;
    words[open + BYTES] -= bytes;
    words[open + DRAM] = dramAfter(words[open + DRAM], this.drams);
  }

  private store(flow: number): void {
    const { memory, words } = this;
    const dram = words[WRITE_STAGE + DRAM];
    const list = flow * this.drams + dram;
    const wasEmpty = memory.isEmpty(list);
    words[WRITE_STAGE + FLOW] = NONE;
    if (!memory.push(list, flow, words[WRITE_STAGE + INDEX])) words[HELD_BYTES] -= this.wordBytes;
    else if (wasEmpty) this.placeReady(flow, dram, words[PORTS + PORT_WORDS * dram + READY_FLOWS]++);
  }

  /** A waiting short-cut wins; otherwise any flow with a block. */
  private retrieve(dram: number, stage: number): void {
    const { memory, readyFlows, words } = this;
    const port = PORTS + PORT_WORDS * dram;
    const base = dram * this.queues;
    const waitingFlow = words[port + WAITING_FLOW];
    const list = (waitingFlow < 0 ? readyFlows[base] : waitingFlow) * this.drams + dram;
    const address = memory.shift(list);
    words[stage + FLOW] = memory.queueAt(address);
    words[stage + INDEX] = memory.indexAt(address);
    words[stage + DRAM] = dram;
    words[stage + STAMP] = waitingFlow < 0 ? NONE : words[port + WAITING_STAMP];
    words[port + WAITING_FLOW] = NONE;
    if (memory.isEmpty(list))
      this.placeReady(readyFlows[base + --words[port + READY_FLOWS]], dram, this.readyPlaces[list]);
  }

  private placeReady(flow: number, dram: number, place: number): void {
    this.readyFlows[dram * this.queues + place] = flow;
    this.readyPlaces[flow * this.drams + dram] = place;
  }

  private leaveReadPipeline(stage: number): void {
    const { words, wordBytes } = this;
    const flow = words[stage + FLOW];
    const index = words[stage + INDEX];
    const dram = words[stage + DRAM];
    words[stage + FLOW] = NONE;
    if (words[stage + STAMP] >= 0) {
      this.cutShort(flow, index, wordBytes, words[stage + STAMP]);
      return;
    }
    words[HELD_BYTES] -= wordBytes;
    if (this.written.push(flow * this.drams + dram, flow, index, wordBytes) < 0)
      this.meters.fail(OVERFLOW, flow);
    else this.meters.emit(WRITE, flow, index, wordBytes, dram);
  }

  /** The fault reads from the DRAM of the last read while that is still busy. */
  private bankUnderFault(dram: number): number {
    const { meters, lastRead } = this;
    const isLastBusy = meters.slot - lastRead.clock < this.drams;
    lastRead.clock = meters.slot;
    if (!isLastBusy || !meters.strikes('bank-conflict')) lastRead.dram = dram;
    return lastRead.dram;
  }

  private cutShort(flow: number, index: number, bytes: number, stamp: number): void {
    this.meters.emit(SHORTCUT, flow, index, bytes, 0);
    this.words[HELD_BYTES] -= bytes;
    this.head.hold(stamp, flow, index, bytes);
  }
}
