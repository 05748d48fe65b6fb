import { STALL } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { RecordQueue } from './record-queue.js';

export interface BankGeometry {
  readonly queues: number;
  /** Stream s belongs to queue s mod Q, and so to that queue's group. */
  readonly streams: number;
  readonly groups: number;
  readonly groupBanks: number;
  readonly registerLength: number;
}

export const SCHEDULER_GAUGES = ['registerDepth', 'waitSteps'];

/** The words of a request. An empty one has stream -1. */
export const [STREAM, ADDRESS, BANK] = [0, 1, 2];
const [ENTRY_STEP, REQUEST_WORDS] = [3, 4];

/** CFDS's request register: each step takes one request in, and issues the oldest whose bank is not locked. */
export class BankScheduler {
  /** The request that the latest step issued. */
  readonly issued: Int32Array;
  private readonly register: RecordQueue;
  /** Each stream's place in its rotation over its group's banks. */
  private readonly turns: Int32Array;
  private readonly unlockSteps: Int32Array;
  private readonly steps: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly geometry: BankGeometry,
    private readonly firstGauge: number,
  ) {
    const { state } = meters;
    this.issued = state.int32(REQUEST_WORDS);
    this.register = new RecordQueue(state, geometry.registerLength, REQUEST_WORDS);
    this.turns = state.int32(geometry.streams);
    this.unlockSteps = state.int32(geometry.groups * geometry.groupBanks);
    this.steps = state.int32(1);
    while (this.register.length < geometry.registerLength - 1) this.append(-1, 0);
  }

  /** Gives the stream of the request issued, or -1. */
  step(stream: number, address: number): number {
    const { register, issued } = this;
    const { words } = register;
    this.append(stream, address);
    const chosen = this.choose();
    for (let word = 0; word < REQUEST_WORDS; word++) {
      issued[word] = words[register.at(chosen) + word];
      for (let position = chosen; position > 0; position--)
        words[register.at(position) + word] = words[register.at(position - 1) + word];
    }
    register.shift();
    const step = this.steps[0]++;
    if (issued[STREAM] >= 0) {
      this.unlockSteps[issued[BANK]] = step + this.geometry.groupBanks;
      this.meters.gauge(this.firstGauge + 1, step - issued[ENTRY_STEP]);
    }
    return issued[STREAM];
  }

  private append(stream: number, address: number): void {
    const { queues, groups, groupBanks } = this.geometry;
    const { words } = this.register;
    const at = this.register.push();
    words[at + STREAM] = stream;
    if (stream < 0) return;
    words[at + ADDRESS] = address;
    words[at + BANK] = ((stream % queues) % groups) * groupBanks + this.turns[stream];
    words[at + ENTRY_STEP] = this.steps[0];
    this.turns[stream] = (this.turns[stream] + 1) % groupBanks;
  }

  /** With every bank locked there is no room for the next request, so the oldest goes all the same. */
  private choose(): number {
    const { meters, register } = this;
    const { words } = register;
    for (let position = 0; position < register.length; position++) {
      const at = register.at(position);
      const isLocked = words[at + STREAM] >= 0 && this.unlockSteps[words[at + BANK]] > this.steps[0];
      if (isLocked && !meters.strikes('bank-conflict')) continue;
      meters.gauge(this.firstGauge, position + 1);
      return position;
    }
    meters.gauge(this.firstGauge, register.length + 1);
    meters.fail(STALL, words[register.at(0) + STREAM] % this.geometry.queues);
    return 0;
  }
}
