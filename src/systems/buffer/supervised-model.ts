import { InputError } from '../../kernels/errors.js';
import type { Section, SupervisedBuffer, Tables } from '../board.js';
import { EventLog } from '../event-log.js';
import type { DataPlane } from '../family.js';
import { WindowSender } from '../trace-transfer.js';
import type { Fault } from './instruments.js';
import { MAX_SLOTS, Runner, type Source } from './runner.js';
import { packReadings, unpackSupervision, type Supervision } from './supervision.js';

/** A real buffer's slot lasts nanoseconds. The emulator slows it to this many a frame. */
const SLOTS_A_FRAME = 1000;
/** With packets of up to 2^10 units, this keeps each queue's count of them within 32 bits. */
const SLOTS_A_RUN = MAX_SLOTS / 2 ** 9;

const IDLE: Source = () => undefined;

interface Run {
  readonly runner: Runner;
  readonly source: Source;
  orders: Supervision;
  recording: { readonly firstSlot: number; readonly state: Int32Array; readonly log: EventLog } | undefined;
  sender: WindowSender | undefined;
}

/** A supervised buffer as the emulator runs it: the design's own machine, a pattern, and a trace memory. */
export class SupervisedModel implements DataPlane {
  private current: Run | undefined;

  constructor(
    private readonly board: SupervisedBuffer,
    private readonly fault: Fault | undefined,
  ) {}

  /** The section may be left out, and then nothing changes. */
  load(sections: readonly Section[]): () => void {
    const section = sections.find(({ kind }) => kind === 'supervision');
    const orders = section && unpackSupervision(section.payload);
    if (orders && orders.design.sramBytes(orders.parameters) > this.board.sramBytes)
      throw new InputError('the design needs more SRAM');
    const fresh = orders && orders.run !== this.current?.orders.run ? this.begin(orders) : undefined;
    return () => {
      if (orders) this.obey(orders, fresh);
      this.playFallback();
    };
  }

  /** The buffer needs no host, so it runs on. */
  playFallback(): void {
    const run = this.current;
    for (let left = SLOTS_A_FRAME; run && left > 0 && (run.recording || !run.orders.everySlot);) {
      const { runner, recording, orders } = run;
      const endSlot = recording ? recording.firstSlot + orders.windowSlots : SLOTS_A_RUN;
      const slots = Math.min(left, endSlot - runner.instruments.slot);
      if (slots <= 0 && !recording) return;
      runner.run(run.source, slots);
      left -= slots;
      if (!recording || runner.instruments.slot < endSlot) continue;
      run.sender = new WindowSender(orders.run, orders.window, {
        ...recording,
        slots: orders.windowSlots,
        events: recording.log.words,
      });
      run.recording = runner.instruments.log = undefined;
    }
  }

  tables(): Tables {
    if (!this.current) return {};
    const { orders, runner, sender } = this.current;
    return {
      readings: packReadings(orders.run, runner.instruments),
      ...(sender && { trace: sender.nextPiece(this.board.traceWords) }),
    };
  }

  private obey(orders: Supervision, fresh: Run | undefined): void {
    let run = this.current;
    const isNewWindow = orders.window !== run?.orders.window;
    if (orders.run !== run?.orders.run) run = fresh ?? this.begin(orders);
    else if (isNewWindow && run.runner.instruments.slot >= SLOTS_A_RUN) run = this.begin(orders);
    else if (!isNewWindow) return;
    const { instruments, state } = run.runner;
    run.orders = orders;
    run.sender = undefined;
    run.recording = {
      firstSlot: instruments.slot,
      state: state.save(),
      log: (instruments.log = new EventLog()),
    };
    this.current = run;
  }

  private begin(orders: Supervision): Run {
    const { design, parameters, pattern, seed } = orders;
    const runner = new Runner(
      design,
      parameters,
      this.fault && design.faults.includes(this.fault.kind) ? this.fault : undefined,
    );
    return {
      runner,
      orders,
      source: pattern === '' ? IDLE : runner.pattern(pattern, seed),
      recording: undefined,
      sender: undefined,
    };
  }
}
