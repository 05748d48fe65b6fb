import type { Emulation, Section, Tables } from '../../../contract/board.js';
import type { DataPlane } from '../../../contract/driver.js';
import type { Queues } from '../../../contract/queues.js';
import { InputError } from '../../../kernels/errors.js';
import { EventLog } from '../../../machines/event-log.js';
import { machineFaults } from '../../../machines/meters.js';
import { Ledger } from '../logic/ledger.js';
import { digestOf, EdgeCounters } from './counts.js';
import type { Hardware } from './hardware.js';
import { applyHeaders, headersOf, packProgress } from './headers.js';
import { Optics } from './optics.js';
import { StepCodec, type Steps } from './sections.js';
import { TestTraffic } from './test-traffic.js';

interface Run {
  readonly id: number;
  readonly ledger: Ledger;
  readonly log: EventLog;
  readonly optics: Optics;
  digest: number;
}

/** A slowed switch as the emulator runs it. It has no scheduler, and its slots stand still until they are set. */
export class SteppedModel implements DataPlane {
  private readonly codec: StepCodec;
  private readonly traffic: TestTraffic;
  private readonly counters: EdgeCounters;
  private readonly headers: Uint32Array[];
  private run: Run;
  private stalledFrames = 0;

  constructor(
    private readonly hardware: Hardware,
    queues: Queues,
    private readonly emulation: Emulation,
  ) {
    this.codec = new StepCodec(hardware);
    this.traffic = new TestTraffic(hardware, emulation);
    this.counters = new EdgeCounters(hardware);
    this.headers = Array.from({ length: hardware.aheadSlots }, () => this.nextHeaders());
    this.run = this.begin(0);
    queues.include(() => this.counters.cells(this.run.optics.held()));
  }

  load(sections: readonly Section[]): () => void {
    const changePattern = this.traffic.load(sections);
    const steps = this.codec.unpack(sections);
    for (const move of steps?.slots.flat() ?? []) {
      const objection = this.run.optics.objectionTo(move);
      if (objection !== undefined) throw new InputError(objection);
    }
    return () => {
      changePattern();
      if (!steps || this.play(steps) === 0) this.playFallback();
    };
  }

  playFallback(): void {
    this.stalledFrames++;
  }

  tables(): Tables {
    const { run, stalledFrames, headers } = this;
    const progress = {
      run: run.id,
      slot: run.ledger.meters.slot,
      digest: run.digest,
      stalledFrames,
      headers,
    };
    return { ...this.counters.tables(), 'slot-headers': packProgress(progress) };
  }

  /** Returns the slots carried out. Settings that were made for any other slot are ignored. */
  private play({ run: id, firstSlot, slots }: Steps): number {
    if (id !== this.run.id && slots.length === 0) {
      this.counters.flush(this.run.optics.held());
      this.run = this.begin(id);
    }
    const { run, headers } = this;
    if (id !== run.id || firstSlot !== run.ledger.meters.slot) return 0;
    for (const moves of slots) {
      applyHeaders(headers.splice(0, 1)[0], run.ledger, this.hardware.classes);
      headers.push(this.nextHeaders());
      run.optics.step(moves);
    }
    run.digest = digestOf(run.log.words, run.digest);
    this.counters.absorb(run.ledger, slots.length);
    return slots.length;
  }

  private begin(id: number): Run {
    const { hardware } = this;
    const fault = machineFaults(this.emulation).findLast(({ slot }) => slot >= this.counters.counts.slots);
    const ledger = new Ledger(hardware.fibres, hardware.wavelengths, fault);
    const log = (ledger.meters.log = new EventLog());
    return { id, ledger, log, optics: new Optics(hardware, ledger), digest: 0 };
  }

  private nextHeaders(): Uint32Array {
    this.traffic.advance();
    return headersOf(this.traffic, this.hardware.classes);
  }
}
