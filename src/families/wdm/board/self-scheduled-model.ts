import type { Emulation, Section, Tables } from '../../../contract/board.js';
import type { DataPlane } from '../../../contract/driver.js';
import type { Queues } from '../../../contract/queues.js';
import { InputError } from '../../../kernels/errors.js';
import { EventLog } from '../../../machines/event-log.js';
import { machineFaults } from '../../../machines/meters.js';
import { checkDepthChange, type DepthChange } from '../checker-depth.js';
import type { WdmDesign } from '../design.js';
import { DEPTH } from '../events.js';
import { WdmMachine } from '../machine.js';
import { steeredPipeline } from '../policies/opcut-adaptive.js';
import { EdgeCounters } from './counts.js';
import { schedulerFor, type Hardware } from './hardware.js';
import { unpackDepthChange } from './sections.js';
import { TestTraffic } from './test-traffic.js';

const MOST_CHANNEL_SLOTS = 2 ** 16;
/** The models keep births in 32 bits, so the switch is emptied after this many slots. */
export const SLOTS_A_RUN = 2 ** 30;

/** A switch with its own scheduler, as the emulator runs it. If it has depth stages, only the host moves them. */
export class SelfScheduledModel implements DataPlane {
  private readonly traffic: TestTraffic;
  private readonly counters: EdgeCounters;
  private machine: WdmMachine;
  private order: DepthChange | undefined;
  private wantedDepth = 0;
  private depth = 0;
  /** Counted from boot, as are the orders' slots. */
  private slot = 0;
  private steps = 0;
  private stepSlot = 0;

  constructor(
    private readonly hardware: Hardware,
    queues: Queues,
    private readonly emulation: Emulation,
  ) {
    if (hardware.channels * hardware.slots > MOST_CHANNEL_SLOTS)
      throw new InputError(
        `an emulated WDM switch takes at most ${MOST_CHANNEL_SLOTS} ports × slots a frame; lower board.lineRate`,
      );
    this.traffic = new TestTraffic(hardware, emulation);
    this.counters = new EdgeCounters(hardware);
    this.machine = this.begin();
    queues.include(() => this.counters.cells(this.machine.logic.held()));
  }

  load(sections: readonly Section[]): () => void {
    const { hasDepthStages, inputSlots } = this.hardware;
    const changePattern = this.traffic.load(sections);
    const order = unpackDepthChange(sections);
    const objection = order && checkDepthChange(order, hasDepthStages ? inputSlots : 0).at(0);
    if (objection !== undefined) throw new InputError(objection);
    return () => {
      changePattern();
      this.order = order ?? this.order;
      this.playFallback();
    };
  }

  playFallback(): void {
    const { traffic, counters, hardware } = this;
    if (this.machine.meters.slot >= SLOTS_A_RUN) {
      counters.flush(this.machine.logic.held());
      this.machine = this.begin();
    }
    const { ledger, meters } = this.machine;
    const arrive = (): void => {
      traffic.advance();
      ledger.wanted.set(traffic.wanted);
      ledger.classOf.set(traffic.classOf);
    };
    for (const end = this.slot + hardware.slots; this.slot < end; this.slot++) {
      if (this.order?.slot === this.slot >>> 0) this.wantedDepth = this.order.depth;
      const steps = meters.counts[DEPTH];
      this.machine.run(arrive, 1);
      if (meters.counts[DEPTH] > steps) this.noteStep();
    }
    counters.absorb(ledger, hardware.slots);
  }

  tables(): Tables {
    return {
      ...this.counters.tables(),
      ...(this.hardware.hasDepthStages && {
        'pipeline-depth': Uint32Array.of(this.depth, this.steps, this.stepSlot),
      }),
    };
  }

  private noteStep(): void {
    this.depth += Math.sign(this.wantedDepth - this.depth);
    this.steps++;
    this.stepSlot = this.slot;
  }

  private begin(): WdmMachine {
    const { design, setup } = schedulerFor(this.hardware);
    const create: WdmDesign['create'] = (ledger) =>
      steeredPipeline(ledger, setup.parameters, (depth) => Math.sign(this.wantedDepth - depth));
    const fault = machineFaults(this.emulation).findLast(({ slot }) => slot >= this.slot);
    const machine = new WdmMachine(
      this.hardware.hasDepthStages ? { ...design, create } : design,
      setup,
      fault,
    );
    machine.meters.log = new EventLog();
    this.depth = 0;
    return machine;
  }
}
