import type { State } from '../../../state.js';
import { dramAfter } from './geometry.js';
import type { RequestQueues } from './request-queues.js';

const POLLED_DRAM = 0;
const NEARNESS = 1;

/**
 * MaRBD's test: may a DRAM skip its turn? Only if every request that waits for it, and the next that each flow
 * could send it, would still finish in time. Neither half needs a scan.
 *
 * The m-th waiting request is in time if now + (m+1)k ≤ its slot + the latency, so only the least of
 * (its slot − mk) matters: a sliding minimum. A flow that needs d ≤ k requests to reach the DRAM brings k slots of
 * work in d slots, so the last future request is the tightest, by the sum over flows of k − d: their *nearness*.
 */
export class LateIssue {
  private readonly flowsByNextDram: Int32Array;
  /** By DRAM, a ring of the keys that may yet be the least, ascending. Keys and counts wrap, so compare differences. */
  private readonly keys: Int32Array;
  private readonly keysFrom: Int32Array;
  private readonly keysTo: Int32Array;
  /** By DRAM, k for each request issued. */
  private readonly servedSlots: Int32Array;
  private readonly registers: Int32Array;

  constructor(
    state: State,
    private readonly requests: RequestQueues,
    private readonly queues: number,
    private readonly drams: number,
    private readonly latencySlots: number,
  ) {
    this.flowsByNextDram = state.int32(drams);
    this.flowsByNextDram[0] = queues;
    this.keys = state.int32(drams * requests.capacity);
    this.keysFrom = state.int32(drams);
    this.keysTo = state.int32(drams);
    this.servedSlots = state.int32(drams);
    this.registers = state.int32(2);
  }

  /** Call first in every slot. The turn moves one DRAM further from every flow but those that it reaches. */
  beginTurn(dram: number): void {
    this.registers[POLLED_DRAM] = dram;
    this.registers[NEARNESS] += this.drams * this.flowsByNextDram[dram] - this.queues;
  }

  /** A flow's rotation has moved on from this DRAM. */
  rotated(dram: number): void {
    this.flowsByNextDram[dram]--;
    this.flowsByNextDram[dramAfter(dram, this.drams)]++;
    this.registers[NEARNESS] += dram === this.registers[POLLED_DRAM] ? 1 - this.drams : 1;
  }

  /** Call once the request has joined its queue. */
  queued(dram: number, slot: number): void {
    const { keys, keysTo } = this;
    const key = (slot - this.servedSlots[dram] - this.requests.length(dram) * this.drams) | 0;
    while (keysTo[dram] !== this.keysFrom[dram] && ((keys[this.place(dram, keysTo[dram] - 1)] - key) | 0) > 0)
      keysTo[dram]--;
    keys[this.place(dram, keysTo[dram]++)] = key;
  }

  /** Call before the oldest request leaves its queue. */
  issuing(dram: number): void {
    this.servedSlots[dram] += this.drams;
    const key = (this.requests.oldestSlot(dram) - this.servedSlots[dram]) | 0;
    if (key === this.leastKey(dram)) this.keysFrom[dram]++;
  }

  /** The DRAM must have a request waiting. */
  maySkip(dram: number, slot: number): boolean {
    const { drams, latencySlots } = this;
    const waitingSlack = (this.leastKey(dram) + this.servedSlots[dram] + latencySlots - drams - slot) | 0;
    const futureSlack = latencySlots - (this.requests.length(dram) + 1) * drams - this.registers[NEARNESS];
    return waitingSlack >= 0 && futureSlack >= 0;
  }

  private leastKey(dram: number): number {
    return this.keys[this.place(dram, this.keysFrom[dram])];
  }

  private place(dram: number, count: number): number {
    const { capacity } = this.requests;
    return dram * capacity + (count & (capacity - 1));
  }
}
