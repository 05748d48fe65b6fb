import type { CellCounters, Section, Tables } from '../../contract/board.js';
import type { DataPlane } from '../../contract/driver.js';
import { InputError } from '../../kernels/errors.js';
import type { MachineDesign } from '../design.js';
import { EventLog } from '../event-log.js';
import type { CellCounts, Machine } from '../machine.js';
import type { Fault } from '../meters.js';
import { canCarryOver } from '../setup.js';
import { WindowSender } from '../trace-transfer.js';
import { packReadings, unpackOrders, type Orders } from './orders.js';
import type { SupervisedPart } from './part.js';

/** A real slot lasts nanoseconds. The emulator slows a machine to this many a frame, and a large switch to fewer. */
const SLOTS_A_FRAME = 1000;
const PORT_SLOTS_A_FRAME = 8000;
/** With packets of up to 2^10 units, this keeps each queue's count of them within 32 bits. */
const SLOTS_A_RUN = 2 ** 21;

const NO_CELLS: CellCounts = { offered: 0, delivered: 0, dropped: 0 };

interface Run {
  readonly machine: Machine;
  readonly source: unknown;
  orders: Orders;
  recording?: { readonly firstSlot: number; readonly state: Int32Array; readonly log: EventLog } | undefined;
  sender?: WindowSender | undefined;
}

/** A supervised machine as the emulator runs it: the system's own model, a pattern, and a trace memory. */
export class SupervisedModel implements DataPlane {
  private current: Run | undefined;
  /** Of the machines that have been emptied, whose cells count as dropped. */
  private readonly earlier = { ...NO_CELLS };
  private readonly played = { frames: 0, slots: 0 };

  constructor(
    private readonly designs: readonly MachineDesign[],
    private readonly board: SupervisedPart,
    private readonly faults: readonly Fault[],
    private readonly lineLoad?: number,
  ) {}

  get slotsInFrame(): number {
    return this.played.slots / Math.max(1, this.played.frames);
  }

  cells(): CellCounters {
    const now = this.current?.machine.cellCounts?.() ?? NO_CELLS;
    const [offered, delivered, dropped] = (['offered', 'delivered', 'dropped'] as const).map((name) =>
      BigInt(this.earlier[name] + now[name]),
    );
    return { offered, delivered, dropped, queued: offered - delivered - dropped };
  }

  /** The section may be left out, and then nothing changes. */
  load(sections: readonly Section[]): () => void {
    const section = sections.find(({ kind }) => kind === 'supervision');
    const orders = section && unpackOrders(this.designs, section.payload);
    if (orders && orders.design.sramBytes(orders.setup) > this.board.sramBytes)
      throw new InputError('the design needs more SRAM');
    const fresh = orders && orders.run !== this.current?.orders.run ? this.begin(orders) : undefined;
    return () => {
      if (orders) this.obey(orders, fresh);
      this.playFallback();
    };
  }

  /** The machine needs no host, so it runs on. */
  playFallback(): void {
    const run = this.current;
    if (!run) return;
    const { machine, orders } = run;
    const { meters } = machine;
    const { design, setup } = orders;
    const ports = design.inputs?.(setup) ?? (design.isSwitch ? setup.parameters.ports : 1);
    this.played.frames++;
    let left = Math.min(SLOTS_A_FRAME, Math.ceil(PORT_SLOTS_A_FRAME / ports));
    while (left > 0 && (run.recording || !orders.everySlot)) {
      const { recording } = run;
      const endSlot = recording ? recording.firstSlot + orders.windowSlots : SLOTS_A_RUN;
      const slots = Math.min(left, endSlot - meters.slot);
      if (slots <= 0 && !recording) return;
      machine.run(run.source, slots);
      left -= slots;
      this.played.slots += slots;
      if (!recording || meters.slot < endSlot) continue;
      const window = { ...recording, slots: orders.windowSlots, events: recording.log.words };
      run.sender = new WindowSender(orders.run, orders.window, window);
      run.recording = meters.log = undefined;
    }
  }

  tables(): Tables {
    if (!this.current) return {};
    const { orders, machine, sender } = this.current;

    return {
      readings: packReadings(orders, machine.meters),
      ...(orders.design.isSwitch && { tallies: new Uint32Array(machine.meters.tallies) }),
      ...(sender && { trace: sender.nextPiece(this.board.traceWords) }),
    };
  }

  private obey(orders: Orders, fresh: Run | undefined): void {
    let run = this.current;
    if (orders.run !== run?.orders.run) run = fresh ?? this.begin(orders);
    else if (orders.window === run.orders.window) return;
    else if (run.machine.meters.slot >= SLOTS_A_RUN) run = this.begin(orders);
    else if (JSON.stringify(orders.setup) !== JSON.stringify(run.orders.setup)) run = this.begin(orders, run);
    const { meters, state } = run.machine;
    run.orders = orders;
    run.sender = undefined;
    run.recording = { firstSlot: meters.slot, state: state.save(), log: (meters.log = new EventLog()) };
    this.retire(run);
    this.current = run;
  }

  /** Keeps the counts of the present machine, unless `next` is that machine or has taken them over. */
  private retire(next: Run): void {
    const old = this.current?.machine;
    if (!old || old === next.machine || next.machine.meters.slot > 0) return;
    const { offered, delivered } = old.cellCounts?.() ?? NO_CELLS;
    this.earlier.offered += offered;
    this.earlier.delivered += delivered;
    this.earlier.dropped += offered - delivered;
  }

  /** With `before`, the new machine takes over all that the old one held and had counted, if it can. */
  private begin(orders: Orders, before?: Run): Run {
    const { design, setup, pattern, seed } = orders;
    const old =
      before?.orders.design === design && canCarryOver(design, before.orders.setup, setup)
        ? before.machine
        : undefined;
    const slot = old?.meters.slot ?? 0;
    const machine = design.start(
      setup,
      this.faults.find((fault) => design.faults.includes(fault.kind) && fault.slot >= slot),
    );
    if (old) {
      const { meters } = machine;
      machine.state.restore(old.state.save());
      meters.slot = slot;
      meters.firstFailure = old.meters.firstFailure;
      meters.counts.set(old.meters.counts);
      meters.peaks.set(old.meters.peaks);
      meters.tallies.set(old.meters.tallies);
    }
    return { machine, orders, source: machine.pattern(pattern, seed + slot, this.lineLoad) };
  }
}
