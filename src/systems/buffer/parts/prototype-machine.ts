import { InputError } from '../../../kernels/errors.js';
import type { BufferMachine, Parameters, Stimulus } from '../design.js';
import { DELIVER, LAND, MISS, OVERFLOW } from '../events.js';
import type { Instruments } from '../instruments.js';
import { NONE } from './free-list.js';
import { HEAD_GAUGE, PrototypeTail, READ_PIPELINE_CLOCKS } from './prototype-tail.js';
import { RingQueues } from './queue-memory.js';

const [HEAD_BYTES, NEXT_SEQUENCE] = [0, 1];

/** The prototype's head part and scheduling counters, around its tail. One step is one clock. */
export class PrototypeMachine implements BufferMachine {
  /**
   * By flow: the bytes not yet requested. Only a positive flow may be requested. A request takes a whole word,
   * so a negative count is the room that a requested block still has, and arrivals may yet fill.
   */
  readonly unrequestedBytes: Int32Array;
  private readonly tail: PrototypeTail;
  /** By flow. */
  private readonly nextDram: Int32Array;
  private readonly newestSequence: Int32Array;
  private readonly requests: { rings: RingQueues; flow: Int32Array; sequence: Int32Array };
  private readonly head: { rings: RingQueues; flow: Int32Array; index: Int32Array; bytes: Int32Array };
  private readonly latencyFifo: { flow: Int32Array; dram: Int32Array };
  private readonly registers: Int32Array;

  constructor(
    private readonly parameters: Parameters,
    private readonly instruments: Instruments,
  ) {
    const [{ queues, drams, latencySlots, headBlocksPerDram }, { state }] = [parameters, instruments];
    this.tail = new PrototypeTail(parameters, instruments);
    this.unrequestedBytes = state.int32(queues);
    this.nextDram = state.int32(queues);
    this.newestSequence = state.int32(queues);
    // At most ⌈Q(k − 1)/k⌉ requests wait after a poll, and one more just before it.
    const [requestCells, headCells] = [drams * (queues + 1), drams * headBlocksPerDram];
    this.requests = {
      rings: new RingQueues(state, drams, queues + 1),
      flow: state.int32(requestCells),
      sequence: state.int32(requestCells),
    };
    this.head = {
      rings: new RingQueues(state, drams, headBlocksPerDram),
      flow: state.int32(headCells),
      index: state.int32(headCells),
      bytes: state.int32(headCells),
    };
    this.latencyFifo = { flow: state.int32(latencySlots + 1, NONE), dram: state.int32(latencySlots + 1) };
    this.registers = state.int32(2);
  }

  step({ arrival, arrivalUnits, request, requestUnits }: Readonly<Stimulus>): void {
    const { slot } = this.instruments;
    const { drams, wordBytes, latencySlots } = this.parameters;
    if (arrival >= 0 && (arrivalUnits < 1 || arrivalUnits > wordBytes))
      throw new InputError(`a bus word carries 1 to ${wordBytes} bytes, not ${arrivalUnits}`);
    if (request >= 0 && requestUnits !== wordBytes)
      throw new InputError(`a request is for one cell of ${wordBytes} bytes, not ${requestUnits}`);
    const stamps = this.tail.reorder.flow.length;
    this.tail.advance(slot % drams);
    if (arrival >= 0 && this.tail.merge(arrival, arrivalUnits))
      this.unrequestedBytes[arrival] += arrivalUnits;
    if (request >= 0) this.takeRequest(request, slot % (latencySlots + 1));
    this.issue(slot % drams, slot % stamps);
    // What lands now was sent for k + 2 clocks ago, on the DRAM that was polled then.
    this.land((slot + 1) % stamps, (slot + READ_PIPELINE_CLOCKS * (drams - 1)) % drams);
    this.deliver((slot + 1) % (latencySlots + 1));
  }

  /** Whether a word would be stored now, and not refused. */
  accepts(flow: number, bytes: number): boolean {
    return this.tail.hasRoom(flow, bytes);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.tail.heldBytes, headUnits: this.registers[HEAD_BYTES] };
  }

  private takeRequest(flow: number, entry: number): void {
    const { requests, registers } = this;
    const { queues, drams, wordBytes } = this.parameters;
    if (this.unrequestedBytes[flow] <= 0)
      throw new InputError(`queue ${flow} is asked for data that never arrived`);
    this.unrequestedBytes[flow] -= wordBytes;
    const dram = this.nextDram[flow];
    this.nextDram[flow] = (dram + 1) % drams;
    const address = requests.rings.enqueue(dram);
    requests.flow[address] = flow;
    requests.sequence[address] = this.newestSequence[flow] = registers[NEXT_SEQUENCE];
    registers[NEXT_SEQUENCE] = (registers[NEXT_SEQUENCE] + 1) % (queues * drams);
    this.latencyFifo.flow[entry] = flow;
    this.latencyFifo.dram[entry] = dram;
  }

  private issue(dram: number, stamp: number): void {
    const address = this.requests.rings.dequeue(dram);
    if (address === NONE) return;
    const flow = this.requests.flow[address];
    if (!this.instruments.strikes('skip-fetch')) this.tail.fetch(flow, dram, stamp);
    // The flow's newest block has now gone as it was, so nothing more can fill it.
    if (this.requests.sequence[address] === this.newestSequence[flow] && this.unrequestedBytes[flow] < 0)
      this.unrequestedBytes[flow] = 0;
  }

  private land(stamp: number, dram: number): void {
    const { head, instruments } = this;
    const { reorder } = this.tail;
    const flow = reorder.flow[stamp];
    if (flow === NONE) return;
    reorder.flow[stamp] = NONE;
    const address = head.rings.enqueue(dram);
    if (address === NONE) {
      instruments.fail(OVERFLOW, flow);
      return;
    }
    head.flow[address] = flow;
    head.index[address] = reorder.index[stamp];
    head.bytes[address] = reorder.bytes[stamp];
    this.registers[HEAD_BYTES] += head.bytes[address];
    instruments.emit(LAND, flow, head.index[address], head.bytes[address]);
    instruments.gauge(HEAD_GAUGE, head.rings.length[dram]);
  }

  private deliver(entry: number): void {
    const { head, instruments, latencyFifo } = this;
    const flow = latencyFifo.flow[entry];
    if (flow === NONE) return;
    latencyFifo.flow[entry] = NONE;
    const dram = latencyFifo.dram[entry];
    if (head.rings.length[dram] > 1 && instruments.strikes('swap-blocks')) this.swapOldest(dram);
    const address = head.rings.dequeue(dram);
    if (address === NONE) {
      instruments.fail(MISS, flow);
      return;
    }
    this.registers[HEAD_BYTES] -= head.bytes[address];
    instruments.emit(DELIVER, head.flow[address], head.index[address], head.bytes[address]);
  }

  private swapOldest(dram: number): void {
    const { rings, flow, index, bytes } = this.head;
    const [first, second] = [rings.addressOf(dram, 0), rings.addressOf(dram, 1)];
    for (const field of [flow, index, bytes]) [field[first], field[second]] = [field[second], field[first]];
  }
}
