const PAYLOAD_VALUES = 256;

/** The tester's cell validator. A byte's payload is its flow's byte count modulo 256, so it needs no copy of the data. */
export class CellValidator {
  contentErrors = 0;
  latencyErrors = 0;
  firstErrorClock: number | null = null;
  private readonly nextPayloads: Uint8Array;
  /** A ring with the flow of the cell that is due in each clock from `clock` on, or -1. */
  private readonly due: Int32Array;
  private clock = 0;

  constructor(
    queues: number,
    private readonly latencyClocks: number,
  ) {
    this.nextPayloads = new Uint8Array(queues);
    this.due = new Int32Array(latencyClocks + 1).fill(-1);
  }

  request(clock: number, flow: number): void {
    this.finish(clock);
    this.due[(clock + this.latencyClocks) % this.due.length] = flow;
  }

  /** `index` is the flow's byte count at the cell's first byte. */
  cell(clock: number, flow: number, index: number, bytes: number): void {
    this.finish(clock);
    if (this.due[clock % this.due.length] !== flow) this.count('latencyErrors', clock);
    this.due[clock % this.due.length] = -1;
    if (index % PAYLOAD_VALUES !== this.nextPayloads[flow]) this.count('contentErrors', clock);
    this.nextPayloads[flow] = (index + bytes) % PAYLOAD_VALUES;
  }

  /** Counts the cells that were due before this clock and did not come. */
  finish(clock: number): void {
    for (const { due } = this; this.clock < clock; this.clock++) {
      if (due[this.clock % due.length] >= 0) this.count('latencyErrors', this.clock);
      due[this.clock % due.length] = -1;
    }
  }

  private count(errors: 'contentErrors' | 'latencyErrors', clock: number): void {
    this[errors]++;
    this.firstErrorClock ??= clock;
  }
}
