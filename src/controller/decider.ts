import type { ControlSettings, Section, Tables } from '../contract/board.js';
import type { CommandInfo } from '../contract/command.js';
import type { PortTally } from '../contract/queue-ledger.js';
import type { Alarm, Grants, Stage } from '../contract/stage.js';
import { driversFor, withScheduling } from '../families/index.js';
import { InputError, messageOf, quote, UnmetError } from '../kernels/errors.js';
import type { BoardDescription } from '../protocol/messages.js';
import { packProgram } from '../protocol/program.js';
import { loopLimits } from './link-budget.js';
import { openPlanner } from './user-planner.js';

export interface FrameJob {
  readonly frame: number;
  readonly reportFrame?: number;
  readonly tables: Tables;
  /** The frames, from the report's own on, whose programs have run or still can. */
  readonly pipeline: readonly number[];
  readonly lastPlanShare?: number;
  readonly lastPushShare?: number;
  readonly wantsView: boolean;
}

/** What each stage's `save` last gave, by stage. */
export type SavedStages = Readonly<Record<string, unknown>>;

/** What the rest of the daemon knows of the stages between frames. */
export interface StageSummary {
  /** By stage. */
  readonly info: Record<string, Stage['info']>;
  readonly commands: CommandInfo[];
  readonly canReuseReports: boolean;
  readonly saved: SavedStages;
}

export interface CheckedProgram {
  readonly kind: 'program';
  readonly program: Uint8Array;
  /** Why a family's guarantee does not hold in this frame, if one does not. */
  readonly lapse: string | undefined;
  /** The same, of the guarantees that were promised. */
  readonly brokenPromise: string | undefined;
  readonly tally: PortTally | undefined;
  readonly figures: Record<string, number | string>;
  readonly alarms: Alarm[];
  readonly boardFaults: string[];
  /** JSON, by stage. */
  readonly view: string | undefined;
  /** Present if a stage has changed its saved state. */
  readonly summary: StageSummary | undefined;
}

/** Plain data, so that it can come from another thread. */
export type FrameResult = CheckedProgram | { readonly kind: 'violation'; readonly violations: string[] };

export interface Refusal {
  readonly kind: 'refused';
  readonly reason: string;
  /** The request was malformed, and not just impossible. */
  readonly isInvalid: boolean;
}

/** `unrestored` says which saved state did not suit the board. Those stages have started afresh. */
export type Commissioning =
  (StageSummary & { readonly kind: 'accepted'; readonly unrestored: string[] }) | Refusal;

export type Outcome = (StageSummary & { readonly kind: 'done'; readonly data: unknown }) | Refusal;

interface NamedStage {
  readonly name: string;
  readonly stage: Stage;
}

/** Report in, checked program out. This is all that the controller knows of the families. */
export class Decider {
  private stages: NamedStage[] = [];
  private hasUnsavedState = false;

  constructor(
    private saved: SavedStages = {},
    private readonly nowUs?: () => number,
    private readonly driversOf = driversFor,
  ) {}

  /** Makes fresh stages and hands them the saved state. If it refuses, the stages that it had go on. */
  commission(board: BoardDescription, settings: ControlSettings, mustRestore = false): Commissioning {
    if (this.hasUnsavedState) this.save();
    let stages: NamedStage[] = [];
    try {
      const unrestored = this.createStages(board, settings, stages);
      if (mustRestore && unrestored.length > 0) throw new UnmetError(unrestored.join('; '));
      [this.stages, stages] = [stages, this.stages];
      return { kind: 'accepted', unrestored, ...this.summary() };
    } catch (error) {
      if (error instanceof UnmetError || error instanceof InputError) return refusalFor(error);
      throw error;
    } finally {
      for (const { stage } of stages) stage.close?.();
    }
  }

  close(): void {
    for (const { stage } of this.stages) stage.close?.();
  }

  /** Runs a stage's command, between two decisions. */
  obey(name: string, args: unknown): Outcome {
    try {
      const commands = this.stages.flatMap(({ stage }) => stage.commands ?? []);
      const command = commands.find(({ info }) => info.name === name);
      if (!command) throw new InputError(`this board has no command ${quote(name)}`);
      const data = command.run(args);
      if (command.info.changes) this.save();
      return { kind: 'done', data, ...this.summary() };
    } catch (error) {
      return refusalFor(error);
    }
  }

  /** A stage that throws costs one frame, like one that fails its check, and not the daemon. */
  decide(job: FrameJob): FrameResult {
    try {
      return this.runStages(job);
    } catch (error) {
      return { kind: 'violation', violations: [messageOf(error)] };
    }
  }

  /** Adds them to `stages`, and returns what could not be restored. */
  private createStages(board: BoardDescription, settings: ControlSettings, stages: NamedStage[]): string[] {
    const [geometry, drivers] = [withScheduling(board.geometry), this.driversOf(board.geometry, settings)];
    const tables = drivers.flatMap((driver) => driver.reportedTables(geometry));
    const reads = drivers.map((driver) => driver.readShape?.(geometry, settings)).find(Boolean);
    const routing = drivers.map((driver) => driver.routingShape?.(geometry)).find(Boolean);
    const unrestored: string[] = [];
    const refusals: string[] = [];
    let takenBytes = 0;
    for (const driver of drivers) {
      const { name } = driver;
      const limits = {
        ...loopLimits(board, settings.leadFrames, tables, takenBytes),
        reads,
        routing,
        cellBytes: settings.cellBytes,
        nowUs: this.nowUs,
        openPlanner,
      };
      let stage;
      try {
        stage = driver.createStage(geometry, settings, limits);
      } catch (error) {
        if (!(error instanceof UnmetError)) throw error;
        refusals.push(error.message);
      }
      try {
        if (this.saved[name] !== undefined) stage?.restore?.(structuredClone(this.saved[name]));
      } catch (error) {
        unrestored.push(`the saved state of ${name} does not fit: ${messageOf(error)}`);
        stage?.close?.();
        stage = driver.createStage(geometry, settings, limits);
      }
      if (!stage) continue;
      takenBytes += stage.worstProgramBytes;
      stages.push({ name, stage });
    }
    if (refusals.length > 0) throw new UnmetError(refusals.join('. Also, '));
    if (stages.length === 0) throw new UnmetError('the board carries no fabric that this Heddle knows');
    return unrestored;
  }

  /** Through JSON, so that a new handshake hands back exactly what a restart would. */
  private save(): void {
    const fresh = Object.fromEntries(this.stages.map(({ name, stage }) => [name, stage.save?.()]));
    this.saved = JSON.parse(JSON.stringify({ ...this.saved, ...fresh })) as SavedStages;
    this.hasUnsavedState = false;
  }

  private summary(): StageSummary {
    return {
      info: Object.fromEntries(this.stages.map(({ name, stage }) => [name, stage.info])),
      commands: this.stages.flatMap(({ stage }) => stage.commands?.map(({ info }) => info) ?? []),
      canReuseReports: this.stages.every(({ stage }) => stage.canReuseReports),
      saved: this.saved,
    };
  }

  private runStages({ wantsView, ...job }: FrameJob): FrameResult {
    const earlier: Section[] = [];
    const figures = {};
    const alarms: Alarm[] = [];
    const boardFaults: string[] = [];
    let lapse, brokenPromise, tally;
    let grants: Grants | undefined;
    for (const { name, stage } of this.stages) {
      const input = { ...job, earlier, grants };
      const decision = stage.decide(input);
      if (decision.changedState) this.hasUnsavedState = true;
      const violations = stage.check(decision, input);
      if (violations.length > 0)
        return { kind: 'violation', violations: violations.map((each) => `${name}: ${each}`) };
      earlier.push(...decision.sections);
      Object.assign(figures, decision.figures);
      alarms.push(...(decision.alarms ?? []));
      boardFaults.push(...(decision.boardFaults ?? []));
      lapse ??= decision.lapse;
      if (!decision.isBestEffort) brokenPromise ??= decision.lapse;
      tally ??= decision.tally;
      grants ??= decision.grants;
    }
    const views = wantsView ? this.stages.map(({ name, stage }) => [name, stage.view()] as const) : undefined;
    const view = views && JSON.stringify({ frame: job.frame, ...Object.fromEntries(views) });
    let summary;
    if (this.hasUnsavedState) {
      this.save();
      summary = this.summary();
    }
    const program = packProgram(earlier);
    return {
      kind: 'program',
      program,
      lapse,
      brokenPromise,
      tally,
      figures,
      alarms,
      boardFaults,
      view,
      summary,
    };
  }
}

function refusalFor(error: unknown): Refusal {
  return { kind: 'refused', reason: messageOf(error), isInvalid: error instanceof InputError };
}
