import { z } from 'zod';
import { SECTION_HEADER_BYTES } from '../../contract/board.js';
import type { Command } from '../../contract/command.js';
import type { LoopLimits } from '../../contract/limits.js';
import { parseProblem } from '../../contract/problem.js';
import type { Alarm, Decision, Stage, StageInput } from '../../contract/stage.js';
import { InputError, messageOf, UnmetError } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';
import type { TraceWindow } from '../event-log.js';
import { findingsOf, type Replay } from '../replay.js';
import {
  canCarryOver,
  displaySetup,
  resolveSetup,
  shortfalls,
  type Bound,
  type GivenParameters,
  type Margin,
  type Setup,
} from '../setup.js';
import { WindowReceiver } from '../trace-transfer.js';
import { amendingCommands } from './commands.js';
import { LockUpWatch } from './lock-up.js';
import { packOrders, readingsOf, unpackOrders, type Orders, type Readings } from './orders.js';
import type { SupervisedPart, SupervisedSettings } from './part.js';

/** What is kept free in each program for flows that are admitted later. */
const GROWTH_BYTES = 4096;

const savedSchema = z.object({
  version: z.literal(1),
  /** The run that the configuration gave, which these amend. */
  configuredRun: z.uint32(),
  run: z.uint32(),
  parameters: z.record(z.string(), z.union([z.number(), z.string()])),
});

/** Pushes a machine's parameters, watches its margins, and replays each window of trace that it sends. */
export class SupervisedStage implements Stage {
  readonly worstProgramBytes: number;
  readonly commands: Command[];
  info: Stage['info'] = {};
  private orders: Orders;
  private bounds: Bound[] = [];
  private lapse: string | undefined;
  private receiver: WindowReceiver;
  private firstFrame: number | undefined;
  private readings: Readings | undefined;
  private lockUp = new LockUpWatch();
  private replayed = { slots: 0, endSlot: -1, endState: new Int32Array(0) as Int32Array };
  private lastWindow: Pick<Replay, 'figures' | 'alarms'> = {};
  /** The first finding of each kind. They stay until the daemon starts again. */
  private readonly alarms = new Map<string, string>();
  private newFaults: string[] = [];
  private firstWrongSlot = -1;

  constructor(
    private readonly board: SupervisedPart,
    private readonly configured: Orders,
    private readonly settings: Pick<SupervisedSettings, 'unguaranteed'>,
    private readonly limits: LoopLimits,
  ) {
    const { design, run } = (this.orders = configured);
    const bytes = SECTION_HEADER_BYTES + packOrders(configured).length;
    this.worstProgramBytes = Math.min(
      limits.programBytes,
      bytes + (design.table?.canGrow ? GROWTH_BYTES : 0),
    );
    this.receiver = new WindowReceiver(run, 0);
    this.adopt(configured);
    this.commands = amendingCommands({
      design,
      rows: () => design.table?.format(this.orders.setup.table).split(' ').filter(Boolean) ?? [],
      amend: (changes) => this.amend(changes),
    });
  }

  decide({ frame, tables }: StageInput): Decision {
    const { design, run, setup } = this.orders;
    const { lockUp } = this;
    this.newFaults = [];
    if (tables.readings?.[0] === run)
      this.watch(readingsOf(design.eventKinds, tables.readings), tables.tallies);
    // Until the last host's programs are through, the board may begin a window again under the same number.
    this.firstFrame ??= frame;
    if (frame - this.limits.leadFrames > this.firstFrame) this.receive(tables.trace);
    const alarms = [...this.alarms].map(([id, message]): Alarm => ({ id, message }));
    alarms.push(...(this.lastWindow.alarms ?? []));
    if (lockUp.isLockedUp && design.lockUpRemedy) {
      const [carried, load] = [lockUp.throughput.toFixed(2), lockUp.admissibleLoad.toFixed(2)];
      const message = `${design.id} carries ${carried} of an admissible load of ${load}: ${design.lockUpRemedy(setup)}`;
      alarms.push({ id: 'lock-up', message });
    }
    return {
      sections: [
        { kind: 'supervision', payload: packOrders({ ...this.orders, window: this.receiver.number }) },
      ],
      lapse: this.lapse,
      alarms,
      boardFaults: this.newFaults,
      figures: this.figures(),
    };
  }

  check({ sections: [{ payload }], lapse }: Decision): string[] {
    const { design, setup } = unpackOrders([this.orders.design], payload);
    return lapse === undefined ? shortfalls(design, setup) : [];
  }

  view(): unknown {
    const { design } = this.orders;
    return {
      design: design.id,
      noun: design.noun,
      margins: this.margins(),
      slots: this.readings?.slots ?? 0,
      replayedSlots: this.replayed.slots,
      throughputByInput: this.lockUp.throughputByInput,
    };
  }

  save(): z.input<typeof savedSchema> | undefined {
    const { design, setup, run } = this.orders;
    if (this.commands.length === 0) return undefined;
    return { version: 1, configuredRun: this.configured.run, run, parameters: displaySetup(design, setup) };
  }

  /** Editing control.supervised starts afresh from what it says. */
  restore(saved: unknown): void {
    const { configuredRun, run, parameters } = parseProblem(savedSchema, saved);
    if (configuredRun === this.configured.run)
      this.changeTo(resolveSetup(this.orders.design, parameters), run);
  }

  private amend(changes: GivenParameters): unknown {
    const { design, setup: before, run } = this.orders;
    const setup = resolveSetup(design, { ...displaySetup(design, before), ...changes });
    const isEmptied = !canCarryOver(design, before, setup);
    this.changeTo(setup, isEmptied ? (run + 1) >>> 0 : run);
    return { parameters: displaySetup(design, setup), bounds: this.bounds, isEmptied };
  }

  private changeTo(setup: Setup, run: number): void {
    const isNewRun = run !== this.orders.run;
    this.adopt({ ...this.orders, setup, run });
    // Each setup numbers its windows apart, so that no window is replayed under another's rules.
    this.receiver = new WindowReceiver(run, hashOf(packOrders(this.orders)));
    if (!isNewRun) return;
    this.readings = undefined;
    this.lockUp = new LockUpWatch();
    this.replayed.endSlot = -1;
    this.lastWindow = {};
  }

  /** Throws an UnmetError, having changed nothing, if the board cannot run these orders. */
  private adopt(orders: Orders): void {
    const { design, setup } = orders;
    const short = shortfalls(design, setup).join('; ');
    if (short && !this.settings.unguaranteed)
      throw new UnmetError(`${short}; raise it, or set control.supervised.unguaranteed`);
    const sramBytes = design.sramBytes(setup);
    if (sramBytes > this.board.sramBytes) {
      const advice = design.noun === 'buffer' ? '; "heddle size buffer" shows what would fit' : '';
      throw new UnmetError(
        `${design.id} needs ${sramBytes} bytes of SRAM and the board has ${this.board.sramBytes}${advice}`,
      );
    }
    const bytes = SECTION_HEADER_BYTES + packOrders(orders).length;
    if (bytes > this.worstProgramBytes) {
      const remedy =
        bytes > this.limits.programBytes ? this.limits.remedyFor(bytes) : 'the same, in the configuration';
      throw new UnmetError(
        `there is no room for the ${design.noun}'s parameters and trace; this would fit: ${remedy}`,
      );
    }
    this.orders = orders;
    this.bounds = design.bounds(setup);
    this.lapse = short || undefined;
    this.info = { design: design.id, ...displaySetup(design, setup), sramBytes };
  }

  private figures(): Decision['figures'] {
    const { noun, gauges, isSwitch } = this.orders.design;
    const { throughput, throughputByInput, admissibleLoad } = this.lockUp;
    const rounded = (share: number): number => Math.round(1000 * share) / 1000;
    const named = (prefix: string, name: string): string =>
      prefix + name.charAt(0).toUpperCase() + name.slice(1);
    return {
      [`${noun}Slots`]: this.readings?.slots ?? 0,
      [`${noun}Failures`]: this.readings?.failures ?? 0,
      replayedSlots: this.replayed.slots,
      firstWrongSlot: this.firstWrongSlot,
      ...this.lastWindow.figures,
      ...Object.fromEntries(
        this.margins().map(({ name, peak, bound }) => [named('margin', name), bound - peak]),
      ),
      ...(isSwitch && {
        switchThroughput: rounded(throughput),
        switchAdmissibleLoad: rounded(admissibleLoad),
        ...Object.fromEntries(
          gauges.map((name, index) => [named('switchPeak', name), this.readings?.peaks[index] ?? 0]),
        ),
        ...Object.fromEntries(
          throughputByInput.map((share, input) => [`switchInput${input}Throughput`, rounded(share)]),
        ),
      }),
    };
  }

  private margins(): Margin[] {
    const { design, setup } = this.orders;
    return this.bounds.flatMap(({ gauge, parameter, safe }) => {
      if (gauge === undefined) return [];
      const peak = this.readings?.peaks[design.gauges.indexOf(gauge)] ?? 0;
      return {
        name: gauge,
        peak,
        bound: safe,
        size: parameter === undefined ? safe : setup.parameters[parameter],
      };
    });
  }

  private watch(readings: Readings, tallies: Uint32Array | undefined): void {
    const { noun } = this.orders.design;
    const { firstFailure } = (this.readings = readings);
    if (tallies) this.lockUp.take(readings.slots, tallies);
    // Below its bounds a machine may fail, and past an unproven one it may go, with no fault of the board's.
    const isOwed = this.lapse === undefined && this.bounds.every(({ isProven }) => isProven);
    if (firstFailure) {
      const { kind, slot, queue } = firstFailure;
      this.find(
        `${noun}-failure`,
        `the ${noun} reports its first ${kind} in slot ${slot}, on queue ${queue}`,
        isOwed,
      );
    }
    for (const { name, peak, bound } of this.margins()) {
      if (peak > bound)
        this.find(`${noun}-bound`, `${name} reached ${peak}, past its bound of ${bound}`, isOwed);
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
    const { design, setup } = this.orders;
    const { firstSlot, slots, state } = window;
    const before = this.replayed;
    const result = (this.lastWindow = design.start(setup).replay(window));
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
