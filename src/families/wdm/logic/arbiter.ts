import type { State } from '../../../machines/state.js';

/** Rounds of iSLIP with the roles reversed: outputs request, buffers grant, and outputs accept. */
export class Arbiter {
  /** The buffers accepted in the last round. For each buffer, the output that it granted and that request's tag. */
  readonly accepted: Int32Array;
  readonly outputOf: Int32Array;
  readonly tagOf: Int32Array;
  private readonly rankOf: Int32Array;
  private readonly stampOf: Int32Array;
  private readonly grantPointer: Int32Array;
  private readonly acceptPointer: Int32Array;
  private readonly grants: Int32Array;
  private readonly grantCount: Int32Array;

  constructor(
    state: State,
    private readonly outputs: number,
    private readonly buffers: number,
  ) {
    this.accepted = new Int32Array(buffers);
    this.outputOf = new Int32Array(buffers);
    this.tagOf = new Int32Array(buffers);
    this.rankOf = new Int32Array(buffers).fill(outputs);
    this.stampOf = new Int32Array(buffers);
    this.grantPointer = state.int32(buffers);
    this.acceptPointer = state.int32(outputs);
    this.grants = new Int32Array(outputs * buffers);
    this.grantCount = new Int32Array(outputs);
  }

  /** Of one output's requests to a buffer, that with the lowest stamp stands. */
  request(output: number, buffer: number, stamp: number, tag: number): void {
    const rank = (output - this.grantPointer[buffer] + this.outputs) % this.outputs;
    if (rank > this.rankOf[buffer] || (rank === this.rankOf[buffer] && stamp >= this.stampOf[buffer])) return;
    this.rankOf[buffer] = rank;
    this.stampOf[buffer] = stamp;
    this.outputOf[buffer] = output;
    this.tagOf[buffer] = tag;
  }

  /** Ends a round. Each output accepts up to its `room`, which is lowered. Returns how many were accepted. */
  accept(room: Int32Array, movesPointers: boolean): number {
    const { outputs, buffers, grants, grantCount, outputOf } = this;
    let count = 0;
    grantCount.fill(0);
    for (let buffer = 0; buffer < buffers; buffer++)
      if (this.rankOf[buffer] < outputs)
        grants[outputOf[buffer] * buffers + grantCount[outputOf[buffer]]++] = buffer;
    this.rankOf.fill(outputs);
    for (let output = 0; output < outputs; output++) {
      const granted = grantCount[output];
      let start = 0;
      while (start < granted && grants[output * buffers + start] < this.acceptPointer[output]) start++;
      for (let taken = 0; taken < granted && room[output] > 0; taken++, room[output]--) {
        const buffer = (this.accepted[count++] = grants[output * buffers + ((start + taken) % granted)]);
        if (!movesPointers) continue;
        this.grantPointer[buffer] = (output + 1) % outputs;
        if (taken === 0) this.acceptPointer[output] = (buffer + 1) % buffers;
      }
    }
    return count;
  }
}
