import { InputError } from '../../../kernels/errors.js';
import type { Parameters } from '../../../machines/setup.js';
import type { BufferLogic, Stimulus } from '../design.js';
import type { BufferMeters } from '../meters.js';
import { PrototypeHead } from './prototype-head.js';
import { READ_GAUGE, READ_PIPELINE_CLOCKS } from './prototype-shape.js';
import { PrototypeTail } from './prototype-tail.js';
import { dramAfter } from './striped/geometry.js';
import { RequestQueues } from './striped/request-queues.js';

const FLOW_WORDS = 2;
const NEXT_DRAM = 0;
/** A request's clock serves as its sequence number. */
const NEWEST_REQUEST = 1;

/** The prototype's requester and scheduling counters, between its tail and its head. One step is one clock. */
export class PrototypeLogic implements BufferLogic {
  /**
   * By flow: the bytes not yet requested. Only a positive flow may be requested. A request takes a whole word,
   * so a negative count is the room that a requested block still has, and arrivals may yet fill.
   */
  readonly unrequestedBytes: Int32Array;
  private readonly drams: number;
  private readonly wordBytes: number;
  private readonly tail: PrototypeTail;
  private readonly head: PrototypeHead;
  private readonly flows: Int32Array;
  private readonly requests: RequestQueues;

  constructor(
    parameters: Parameters,
    private readonly meters: BufferMeters,
  ) {
    const [{ queues, drams, wordBytes }, { state }] = [parameters, meters];
    [this.drams, this.wordBytes] = [drams, wordBytes];
    this.head = new PrototypeHead(parameters, meters);
    this.tail = new PrototypeTail(parameters, this.head, meters);
    this.unrequestedBytes = state.int32(queues);
    this.flows = state.int32(FLOW_WORDS * queues);
    // At most ⌈Q(k − 1)/k⌉ requests wait after a poll, and one more just before it.
    this.requests = new RequestQueues(state, drams, queues + 1);
  }

  /** The full blocks in the tail memory. */
  get tailBlocks(): number {
    return this.tail.heldBlocks;
  }

  step({ arrival, arrivalUnits, request, requestUnits }: Readonly<Stimulus>): void {
    const { tail, wordBytes } = this;
    const dram = this.meters.slot % this.drams;
    if (arrival >= 0 && (arrivalUnits < 1 || arrivalUnits > wordBytes))
      throw notAWord(wordBytes, arrivalUnits);
    if (request >= 0 && requestUnits !== wordBytes) throw notACell(wordBytes, requestUnits);
    tail.advance(dram);
    if (arrival >= 0 && tail.merge(arrival, arrivalUnits)) this.unrequestedBytes[arrival] += arrivalUnits;
    const askedDram = request >= 0 ? this.takeRequest(request) : -1;
    if (this.requests.length(dram) > 0) this.issue(dram);
    this.head.step(dram, request, askedDram);
  }

  /** Whether a word would be stored now, and not refused. */
  accepts(flow: number, bytes: number): boolean {
    return this.tail.hasRoom(flow, bytes);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.tail.heldBytes, headUnits: this.head.heldBytes };
  }

  /** Gives the DRAM asked. */
  private takeRequest(flow: number): number {
    const { flows, unrequestedBytes } = this;
    const { slot } = this.meters;
    if (unrequestedBytes[flow] <= 0) throw neverArrived(flow);
    unrequestedBytes[flow] -= this.wordBytes;
    const dram = flows[FLOW_WORDS * flow + NEXT_DRAM];
    flows[FLOW_WORDS * flow + NEXT_DRAM] = dramAfter(dram, this.drams);
    flows[FLOW_WORDS * flow + NEWEST_REQUEST] = slot;
    this.requests.push(dram, flow, slot);
    return dram;
  }

  private issue(dram: number): void {
    const { meters, requests, unrequestedBytes } = this;
    const requestSlot = requests.oldestSlot(dram);
    const flow = requests.shift(dram);
    meters.gauge(READ_GAUGE, meters.slot - requestSlot + this.drams + READ_PIPELINE_CLOCKS);
    if (!meters.fault || !meters.strikes('skip-fetch')) this.tail.fetch(flow, dram, meters.slot);
    // The flow's newest block has now gone as it was, so nothing more can fill it.
    if (unrequestedBytes[flow] < 0 && requestSlot === this.flows[FLOW_WORDS * flow + NEWEST_REQUEST])
      unrequestedBytes[flow] = 0;
  }
}

// These are apart, so that the checks stay small enough to be inlined.
function notAWord(wordBytes: number, bytes: number): InputError {
  return new InputError(`a bus word carries 1 to ${wordBytes} bytes, not ${bytes}`);
}

function notACell(wordBytes: number, bytes: number): InputError {
  return new InputError(`a request is for one cell of ${wordBytes} bytes, not ${bytes}`);
}

function neverArrived(flow: number): InputError {
  return new InputError(`queue ${flow} is asked for data that never arrived`);
}
