import { InputError, messageOf, UnmetError } from '../../kernels/errors.js';
import type { SupervisedBuffer } from '../board.js';
import {
  SECTION_HEADER_BYTES,
  type Alarm,
  type Decision,
  type LoopLimits,
  type Stage,
  type StageInput,
} from '../family.js';
import { WindowReceiver } from '../trace-transfer.js';
import type { TraceWindow } from '../trace.js';
import type { Bound } from './design.js';
import { capitalised, type Margin } from './margins.js';
import { displayParameters, shortfalls } from './parameters.js';
import { findingsOf, replayWindow } from './replay.js';
import type { SupervisedSettings } from './settings.js';
import {
  packSupervision,
  prepareSupervision,
  unpackReadings,
  unpackSupervision,
  type Readings,
  type Supervision,
} from './supervision.js';

/** Pushes a buffer's parameters, watches its margins, and replays each window of trace that it sends. */
export class SupervisedStage implements Stage {
  readonly worstProgramBytes: number;
  readonly terms: Stage['terms'];
  private readonly orders: Supervision;
  private readonly bounds: Bound[];
  private readonly lapse: string | undefined;
  private receiver: WindowReceiver;
  private readings: Readings | undefined;
  private replayed = { slots: 0, endSlot: -1, endState: new Int32Array(0) as Int32Array };
  /** The first finding of each kind. They stay until the daemon starts again. */
  private readonly alarms = new Map<string, string>();
  private newFaults: string[] = [];
  private firstWrongSlot = -1;

  constructor(board: SupervisedBuffer, settings: SupervisedSettings, limits: LoopLimits) {
    const { design, parameters, run } = (this.orders = prepareSupervision(settings));
    const short = shortfalls(design, parameters).join('; ');
    if (short && !settings.unguaranteed)
      throw new UnmetError(`${short}; raise it, or set control.supervised.unguaranteed`);
    const sramBytes = design.sramBytes(parameters);
    if (sramBytes > board.sramBytes) {
      throw new UnmetError(
        `${design.id} needs ${sramBytes} bytes of SRAM and the board has ${board.sramBytes}; "heddle size buffer" shows what would fit`,
      );
    }
    this.worstProgramBytes = SECTION_HEADER_BYTES + packSupervision(this.orders).length;
    if (this.worstProgramBytes > limits.programBytes) {
      throw new UnmetError(
        `there is no room for the buffer's parameters and trace; this would fit: ${limits.remedyFor(this.worstProgramBytes)}`,
      );
    }
    this.bounds = design.bounds(parameters);
    this.lapse = short || undefined;
    this.receiver = new WindowReceiver(run, 0);
    this.terms = { design: design.id, ...displayParameters(design, parameters), sramBytes };
  }

  decide({ tables }: StageInput): Decision {
    this.newFaults = [];
    if (tables.readings?.[0] === this.orders.run) this.watch(unpackReadings(tables.readings));
    this.receive(tables.trace);
    const margins = this.margins().map(
      ({ name, peak, bound }) => [`margin${capitalised(name)}`, bound - peak] as const,
    );
    return {
      sections: [
        { kind: 'supervision', payload: packSupervision({ ...this.orders, window: this.receiver.number }) },
      ],
      lapse: this.lapse,
      alarms: [...this.alarms].map(([id, message]): Alarm => ({ id, message })),
      boardFaults: this.newFaults,
      figures: {
        bufferSlots: this.readings?.slots ?? 0,
        bufferFailures: this.readings?.failures ?? 0,
        replayedSlots: this.replayed.slots,
        firstWrongSlot: this.firstWrongSlot,
        ...Object.fromEntries(margins),
      },
    };
  }

  check({ sections: [{ payload }], lapse }: Decision): string[] {
    const { design, parameters } = unpackSupervision(payload);
    return lapse === undefined ? shortfalls(design, parameters) : [];
  }

  view(): unknown {
    return {
      design: this.orders.design.id,
      margins: this.margins(),
      slots: this.readings?.slots ?? 0,
      replayedSlots: this.replayed.slots,
    };
  }

  private margins(): Margin[] {
    const { design, parameters } = this.orders;
    return this.bounds.flatMap(({ gauge, parameter, safe }) => {
      if (gauge === undefined) return [];
      return {
        name: gauge,
        peak: this.readings?.peaks[design.gauges.indexOf(gauge)] ?? 0,
        bound: safe,
        size: parameters[parameter],
      };
    });
  }

  private watch(readings: Readings): void {
    this.readings = readings;
    const { firstFailure } = readings;
    // Below its bounds a buffer may fail, and past an unproven one it may go, with no fault of the board's.
    const isOwed = this.lapse === undefined && this.bounds.every(({ isProven }) => isProven);
    if (firstFailure) {
      this.find(
        'buffer-failure',
        `the buffer reports its first ${firstFailure.kind} in slot ${firstFailure.slot}, on queue ${firstFailure.queue}`,
        isOwed,
      );
    }
    for (const { name, peak, bound } of this.margins()) {
      if (peak > bound)
        this.find('buffer-bound', `${name} reached ${peak}, past its bound of ${bound}`, isOwed);
    }
  }

  private receive(piece: Uint32Array | undefined): void {
    try {
      const window = this.receiver.take(piece);
      if (!window) return;
      this.replay(window);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.find('trace-wrong', `the board's trace cannot be replayed: ${messageOf(error)}`, true);
    }
    this.receiver = new WindowReceiver(this.orders.run, (this.receiver.number + 1) >>> 0);
  }

  private replay(window: TraceWindow): void {
    const { design, parameters } = this.orders;
    const { firstSlot, slots, state } = window;
    const before = this.replayed;
    const result = replayWindow(design, parameters, window);
    this.replayed = { slots: before.slots + slots, endSlot: firstSlot + slots, endState: result.endState };
    const hasDrifted =
      firstSlot === before.endSlot && state.some((word, index) => word !== before.endState[index]);
    const drift = hasDrifted
      ? { slot: firstSlot, message: "the board's state is not what its own trace leads to" }
      : undefined;
    const wrong = drift ?? (this.lapse === undefined ? findingsOf(result).at(0) : result.difference);
    if (!wrong || this.firstWrongSlot >= 0) return;
    this.firstWrongSlot = wrong.slot;
    this.find('trace-wrong', `slot ${wrong.slot} is the first wrong one: ${wrong.message}`, true);
  }

  private find(id: string, message: string, isBoardFault: boolean): void {
    if (this.alarms.has(id)) return;
    this.alarms.set(id, message);
    if (isBoardFault) this.newFaults.push(message);
  }
}
