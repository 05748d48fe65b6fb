import type { Parameters } from '../../../machines/setup.js';
import { DELIVER, LAND, MISS, OVERFLOW } from '../events.js';
import type { BufferMeters } from '../meters.js';
import { HEAD_GAUGE, READ_PIPELINE_CLOCKS } from './prototype-shape.js';
import { dramAfter } from './striped/geometry.js';

// `words` holds a register, a pair of counts for each DRAM, the reorder stages, the head buffer and the latency FIFO.
const HELD_BYTES = 0;

const RING_WORDS = 2;
const OLDEST = 1;
const LENGTH = 2;

// A block, in a reorder stage or in the head buffer. A stage with no bytes is empty.
const BLOCK_WORDS = 3;
const FLOW = 0;
const INDEX = 1;
const BYTES = 2;

// A request in the latency FIFO: its FLOW, and its DRAM, which is negative for an idle clock.
const REQUEST_WORDS = 2;
const DRAM = 1;

/** The prototype's reorder stage, its head buffer of one ring a DRAM, and the latency FIFO that empties that. */
export class PrototypeHead {
  private readonly drams: number;
  private readonly ringBlocks: number;
  private readonly fifoRequests: number;
  private readonly stampMask: number;
  private readonly words: Int32Array;
  private readonly firstStage: number;
  private readonly firstBlock: number;
  private readonly firstRequest: number;

  constructor(
    { drams, latencySlots, headBlocksPerDram }: Parameters,
    private readonly meters: BufferMeters,
  ) {
    [this.drams, this.ringBlocks, this.fifoRequests] = [drams, headBlocksPerDram, latencySlots];
    const stamps = 1 << (32 - Math.clz32(drams + READ_PIPELINE_CLOCKS));
    this.stampMask = stamps - 1;
    this.firstStage = RING_WORDS * (1 + drams);
    this.firstBlock = this.firstStage + BLOCK_WORDS * stamps;
    this.firstRequest = this.firstBlock + BLOCK_WORDS * drams * headBlocksPerDram;
    this.words = meters.state.int32(this.firstRequest + REQUEST_WORDS * latencySlots);
    this.words.fill(-1, this.firstRequest);
  }

  get heldBytes(): number {
    return this.words[HELD_BYTES];
  }

  /** Keeps a block until k + 2 clocks after `stamp`, the clock in which it was sent for. */
  hold(stamp: number, flow: number, index: number, bytes: number): void {
    const { words } = this;
    const stage = this.firstStage + BLOCK_WORDS * (stamp & this.stampMask);
    words[stage + FLOW] = flow;
    words[stage + INDEX] = index;
    words[stage + BYTES] = bytes;
  }

  /** Ends the clock of `polledDram`, in which `flow` asked `dram` for a block. That is negative if none did. */
  step(polledDram: number, flow: number, dram: number): void {
    const { words, drams } = this;
    const { slot } = this.meters;
    const stage = this.firstStage + BLOCK_WORDS * ((slot - drams - READ_PIPELINE_CLOCKS) & this.stampMask);
    // What lands now was sent for k + 2 clocks ago, on the DRAM that was polled then.
    if (words[stage + BYTES] > 0) this.land(stage, (polledDram + READ_PIPELINE_CLOCKS * (drams - 1)) % drams);
    const due = this.firstRequest + REQUEST_WORDS * (slot % this.fifoRequests);
    if (words[due + DRAM] >= 0) this.deliver(words[due + FLOW], words[due + DRAM]);
    words[due + FLOW] = flow;
    words[due + DRAM] = dram;
  }

  private land(stage: number, dram: number): void {
    const { meters, words } = this;
    const flow = words[stage + FLOW];
    const index = words[stage + INDEX];
    const bytes = words[stage + BYTES];
    const length = words[RING_WORDS * dram + LENGTH];
    words[stage + BYTES] = 0;
    if (length === this.ringBlocks) {
      meters.fail(OVERFLOW, flow);
      return;
    }
    const block = this.blockAt(dram, length);
    words[block + FLOW] = flow;
    words[block + INDEX] = index;
    words[block + BYTES] = bytes;
    words[RING_WORDS * dram + LENGTH] = length + 1;
    words[HELD_BYTES] += bytes;
    meters.emit(LAND, flow, index, bytes, 0);
    meters.gauge(HEAD_GAUGE, length + 1);
  }

  private deliver(flow: number, dram: number): void {
    const { meters, words } = this;
    const ring = RING_WORDS * dram;
    if (words[ring + LENGTH] === 0) {
      meters.fail(MISS, flow);
      return;
    }
    if (meters.fault) this.swapUnderFault(dram);
    const block = this.blockAt(dram, 0);
    words[ring + OLDEST] = dramAfter(words[ring + OLDEST], this.ringBlocks);
    words[ring + LENGTH]--;
    words[HELD_BYTES] -= words[block + BYTES];
    meters.emit(DELIVER, words[block + FLOW], words[block + INDEX], words[block + BYTES], 0);
  }

  private swapUnderFault(dram: number): void {
    const { words } = this;
    if (words[RING_WORDS * dram + LENGTH] < 2 || !this.meters.strikes('swap-blocks')) return;
    const [first, second] = [this.blockAt(dram, 0), this.blockAt(dram, 1)];
    const oldest = words.slice(first, first + BLOCK_WORDS);
    words.copyWithin(first, second, second + BLOCK_WORDS).set(oldest, second);
  }

  /** The block this many places behind the ring's oldest. */
  private blockAt(dram: number, place: number): number {
    const { ringBlocks } = this;
    const at = this.words[RING_WORDS * dram + OLDEST] + place;
    return this.firstBlock + BLOCK_WORDS * (dram * ringBlocks + (at < ringBlocks ? at : at - ringBlocks));
  }
}
