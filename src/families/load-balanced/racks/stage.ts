import { SECTION_HEADER_BYTES, type Section } from '../../../contract/board.js';
import type { Command } from '../../../contract/command.js';
import type { LoopLimits } from '../../../contract/limits.js';
import type { Alarm, Decision, Stage, StageInput } from '../../../contract/stage.js';
import { UnmetError } from '../../../kernels/errors.js';
import { hashOf } from '../../../kernels/hash.js';
import type { ChassisSettings } from '../part.js';
import { foffBounds } from '../policies/foff.js';
import { countOf, isSame, isWithin, Parts, type Chassis, type PartFlags } from './chassis.js';
import { Drills } from './drills.js';
import { EpochPlanner, usableParts, type EpochPlan, type PlanningStep } from './epoch-planner.js';
import { mostEpochBytes } from './epoch.js';
import {
  packDrill,
  packPiece,
  PIECE_HEADER_BYTES,
  SHADOW_STATES,
  unpackPiece,
  unpackReport,
  type ChassisReport,
} from './messages.js';
import { Population } from './population.js';
import { Recoveries, TARGET_MICROSECONDS } from './recoveries.js';

const LEAST_PIECE_BYTES = 16;
/** On a link with no stated rate, a program that is too long to push in its frames would never be committed. */
const MOST_BYTES_A_MICROSECOND = 8;

/** A plan on its way to the board. */
interface Pending {
  readonly plan: EpochPlan;
  readonly hash: number;
  readonly hostUs: Record<PlanningStep, number>;
  /** By frame: where its piece began. */
  readonly offsets: Map<number, number>;
  /** What the walk of its tables found. */
  violations?: string[];
}

/**
 * Keeps a chassis's epoch in step with its parts. It works from each report alone, so a lost report, a late
 * program or a restart of the host only costs time.
 */
export class ChassisStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  readonly commands: Command[];
  private readonly parts: Parts;
  private readonly planner: EpochPlanner;
  private readonly drills: Drills;
  private readonly recoveries = new Recoveries();
  private readonly pieceBytes: number;
  private readonly nowUs: () => number;
  private report: ChassisReport | undefined;
  private pending: Pending | undefined;
  private lastNumber = 0;
  private staleSinceFrame: number | undefined;
  /** Why no epoch can be made of these parts. It is not tried again until they change. */
  private refusal: { readonly alive: PartFlags; readonly alarm: Alarm } | undefined;
  private readonly faults = new Map<string, string>();
  private newFaults: string[] = [];
  private plansAhead = 0;

  constructor(
    chassis: Chassis,
    frameNanoseconds: number,
    private readonly settings: ChassisSettings,
    limits: LoopLimits,
  ) {
    const parts = (this.parts = new Parts(chassis));
    const drillBytes =
      SECTION_HEADER_BYTES + packDrill({ pulled: new Uint8Array(parts.count), holdsArrivals: false }).length;
    const fixedBytes = SECTION_HEADER_BYTES + PIECE_HEADER_BYTES + (chassis.canDrill ? drillBytes : 0);
    this.pieceBytes = Math.min(
      limits.programBytes - fixedBytes,
      mostEpochBytes(parts),
      Math.floor((MOST_BYTES_A_MICROSECOND * frameNanoseconds) / 1000),
    );
    if (this.pieceBytes < LEAST_PIECE_BYTES) {
      const remedy = limits.remedyFor(fixedBytes + LEAST_PIECE_BYTES);
      throw new UnmetError(
        `there is no room for the chassis's reports and epochs; this would fit: ${remedy}`,
      );
    }
    this.worstProgramBytes = fixedBytes + this.pieceBytes;
    this.nowUs = limits.nowUs ?? (() => 0);
    this.planner = new EpochPlanner(parts, settings);
    this.planner.warmUp();
    this.drills = new Drills(parts);
    this.commands = this.drills.commands;
    const { racks, cardsPerRack, switches } = chassis;
    this.info = {
      racks,
      cardsPerRack,
      switches,
      construction: settings.construction,
      pieceBytes: this.pieceBytes,
    };
  }

  decide({ frame, tables, pipeline }: StageInput): Decision {
    const { parts } = this;
    const report = (this.report = unpackReport(parts, tables['chassis-counts'], tables['chassis-parts']));
    const usable = usableParts(parts, report.alive);
    this.newFaults = [];
    this.audit(report);
    this.followPending(report, usable);
    if (!this.pending) this.planIfStale(frame, report, usable);
    const live = new Population(parts.sizesOf(report.used));
    return {
      sections: [
        ...this.nextPiece(report, frame, pipeline),
        ...this.drills.sections(report.pulled, frame, pipeline),
      ],
      lapse: this.refusal && report.isDamaged ? 'the live epoch has lost paths' : undefined,
      alarms: this.alarms(report),
      boardFaults: this.newFaults,
      figures: {
        epoch: report.liveEpoch,
        chassisState: this.state(),
        cards: live.cards,
        memsSwitchesNeeded: live.switchesNeeded,
        memsSwitchesWorking: countOf(parts.switchesOf(report.alive)),
        cellsFlushed: report.flushedCells,
        cellsReordered: report.reorderedCells,
        resequencerCells: report.resequencerCells,
        ...(this.settings.planAhead && { plansAhead: this.plansAhead }),
        ...this.recoveries.figures(),
      },
    };
  }

  /** An epoch's tables are walked once, before any of it is pushed. After that each piece must be of those bytes. */
  check({ sections }: Decision): string[] {
    const { pending, report } = this;
    const payload = sections.find(({ kind }) => kind === 'epoch')?.payload;
    if (!payload) return [];
    if (!pending || !report) return ['there is a piece of no epoch'];
    const whole = pending.plan.bytes;
    if (!pending.violations) {
      const startUs = this.nowUs();
      pending.violations = [this.planner.check(whole, report.alive) ?? []].flat();
      pending.hostUs.check = Math.round(this.nowUs() - startUs);
    }
    const { hash, totalBytes, offset, bytes } = unpackPiece(payload);
    const isOfIt =
      hash === pending.hash &&
      totalBytes === whole.length &&
      isSame(bytes, whole.subarray(offset, offset + bytes.length));
    return isOfIt ? pending.violations : ['the piece is not of the epoch that was checked'];
  }

  /** Each part is a letter: in use, idle, failed (dead, but in the live epoch), dead, or pulled by a drill. */
  view(): unknown {
    const { parts, report } = this;
    if (!report) return undefined;
    const { alive, used, pulled } = report;
    const letters = alive.map((isAlive, at) =>
      isAlive ? (used[at] ? 0 : 1) : used[at] ? 2 : pulled[at] ? 4 : 3,
    );
    const text = (row: PartFlags): string => Array.from(row, (letter) => 'uifdp'[letter]).join('');
    return {
      epoch: report.liveEpoch,
      state: this.state(),
      racks: Array.from({ length: parts.chassis.racks }, (_, rack) => ({
        cards: text(parts.cardsOf(letters, rack)),
        slices: text(parts.slicesOf(letters, rack)),
      })),
      switches: text(parts.switchesOf(letters)),
      recovery: this.recoveries.last,
      targetUs: TARGET_MICROSECONDS,
    };
  }

  private state(): 'refused' | 'recovering' | 'running' | 'idle' {
    if (this.refusal) return 'refused';
    if (this.pending || this.staleSinceFrame !== undefined) return 'recovering';
    return this.report?.used.includes(1) ? 'running' : 'idle';
  }

  private hasCardsOf(uses: PartFlags, usable: PartFlags): boolean {
    return isSame(uses.subarray(0, this.parts.cards), usable.subarray(0, this.parts.cards));
  }

  /** Lets go of a plan once it is live, or once events have overtaken it. */
  private followPending(report: ChassisReport, usable: PartFlags): void {
    const { pending } = this;
    if (!pending) return;
    const { plan, hash, hostUs } = pending;
    const state = report.shadowHash === hash ? SHADOW_STATES[report.shadowState] : 'empty';
    if (state === 'live') {
      this.recoveries.add(plan, hostUs, report);
      if (this.settings.planAhead) this.planner.centreOn(this.parts.sizesOf(plan.uses));
    } else if (state === 'invalid') {
      const alarm = {
        id: 'epoch-refused',
        message: `the board refused epoch ${plan.number}, which passed its check`,
      };
      this.refusal = { alive: report.alive, alarm };
      this.newFaults.push(alarm.message);
    } else if (
      state !== 'overtaken' &&
      isWithin(plan.uses, report.alive) &&
      this.hasCardsOf(plan.uses, usable)
    )
      return;
    this.pending = undefined;
  }

  private planIfStale(frame: number, report: ChassisReport, usable: PartFlags): void {
    const { alive, mirrors, used, isDamaged, liveEpoch } = report;
    if (this.refusal && isSame(this.refusal.alive, alive)) return;
    this.refusal = undefined;
    if (!isDamaged && isWithin(used, alive) && this.hasCardsOf(used, usable)) {
      this.staleSinceFrame = undefined;
      if (this.settings.planAhead) this.plansAhead = this.planner.planAhead();
      return;
    }
    if (frame < (this.staleSinceFrame ??= frame) + this.settings.mergeFrames) return;

    const hostUs = { mirrors: 0, schedule: 0, tables: 0, check: 0 };
    let lastUs = this.nowUs();
    const lap = (step: PlanningStep): void => {
      hostUs[step] = Math.round(this.nowUs() - lastUs);
      lastUs = this.nowUs();
    };
    try {
      let plan;
      // The last host may have left these very bytes in the shadow, overtaken, and the board would not take them again.
      do
        plan = this.planner.plan(
          (this.lastNumber = Math.max(this.lastNumber, liveEpoch) + 1),
          alive,
          mirrors,
          lap,
        );
      while (hashOf(plan.bytes) === report.shadowHash && SHADOW_STATES[report.shadowState] === 'overtaken');
      this.pending = { plan, hash: hashOf(plan.bytes), hostUs, offsets: new Map() };
    } catch (error) {
      if (!(error instanceof UnmetError)) throw error;
      const message = `${error.message}; ${liveEpoch === 0 ? 'no epoch is running' : `epoch ${liveEpoch} keeps running`}`;
      this.lastNumber--;
      this.refusal = { alive, alarm: { id: 'epoch-refused', message } };
    }
  }

  /** Goes on from what the board has, and what the programs still on their way will add to it. */
  private nextPiece(report: ChassisReport, frame: number, pipeline: readonly number[]): Section[] {
    if (!this.pending) return [];
    const { plan, hash, offsets } = this.pending;
    const received = report.shadowHash === hash ? report.shadowBytes : 0;
    let offset = received;
    for (const [sentFrame, start] of offsets) {
      if (!pipeline.includes(sentFrame)) offsets.delete(sentFrame);
      else if (start <= offset) offset = Math.max(offset, start + this.pieceBytes);
    }
    if (received >= plan.bytes.length) return [];
    // With everything on its way, a repeat costs nothing and stands in for a program that misses its frame.
    if (offset >= plan.bytes.length) offset = received;
    offsets.set(frame, offset);
    const bytes = plan.bytes.subarray(offset, offset + this.pieceBytes);
    return [{ kind: 'epoch', payload: packPiece({ hash, totalBytes: plan.bytes.length, offset, bytes }) }];
  }

  private audit({
    darkPairs,
    reorderedCells,
    resequencerCells,
    isDamaged,
    liveEpoch,
    used,
  }: ChassisReport): void {
    const bound = foffBounds(countOf(used.subarray(0, this.parts.cards))).outputCells;
    const find = (id: string, message: string): void => {
      if (!this.faults.has(id)) this.newFaults.push(message);
      this.faults.set(id, message);
    };
    if (darkPairs > 0) find('chassis-dark', `in epoch ${liveEpoch}, ${darkPairs} pairs of cards never meet`);
    if (reorderedCells > 0) find('chassis-order', `${reorderedCells} cells have left out of order`);
    if (!isDamaged && resequencerCells > bound)
      find('chassis-bound', `a resequencer held ${resequencerCells} cells, past its bound of ${bound}`);
  }

  private alarms({ alive }: ChassisReport): Alarm[] {
    const { parts } = this;
    const { racks, slices } = parts.chassis;
    const down = Array.from({ length: racks }, (_, rack) => rack).filter(
      (rack) => countOf(parts.slicesOf(alive, rack)) < slices && parts.cardsOf(alive, rack).includes(1),
    );
    const message = `out of service, with fewer than ${slices} working crossbar slices: rack ${down.join(', ')}`;
    return [
      ...[...this.faults].map(([id, text]) => ({ id, message: text })),
      ...(this.refusal ? [this.refusal.alarm] : []),
      ...(down.length > 0 ? [{ id: 'rack-down', message }] : []),
    ];
  }
}
