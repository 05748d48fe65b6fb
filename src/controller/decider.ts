import { InputError, messageOf, UnmetError } from '../kernels/errors.js';
import type { BoardDescription } from '../protocol/messages.js';
import { packProgram } from '../protocol/program.js';
import type { Section, Tables } from '../systems/board.js';
import type { Alarm, Duty, FamilySettings, Grants, Stage } from '../systems/family.js';
import { loopLimits } from './link-budget.js';

export interface ControlSettings extends FamilySettings {
  /** A report from the start of frame n is answered by the program for frame n + leadFrames. */
  readonly leadFrames: number;
}

export interface FrameJob {
  readonly frame: number;
  readonly tables: Tables;
  /** The frames, from the report's own on, whose programs have run or still can. */
  readonly pipeline: readonly number[];
  readonly wantsView: boolean;
}

export interface CheckedProgram {
  readonly kind: 'program';
  readonly program: Uint8Array;
  /** Why a family's guarantee does not hold in this frame, if one does not. */
  readonly lapse: string | undefined;
  readonly figures: Record<string, number | string>;
  readonly alarms: Alarm[];
  readonly boardFaults: string[];
  /** JSON, by duty. */
  readonly view: string | undefined;
}

/** Plain data, so that it can come from another thread. */
export type Verdict = CheckedProgram | { readonly kind: 'violation'; readonly violations: string[] };

export type Commissioning =
  | { readonly kind: 'accepted'; readonly terms: Record<string, Stage['terms']> }
  | { readonly kind: 'refused'; readonly reason: string };

/** Report in, checked program out. This is all that the controller knows of the families. */
export class Decider {
  private stages: { readonly name: string; readonly stage: Stage }[] = [];

  constructor(private readonly duties: readonly Duty[]) {}

  commission(board: BoardDescription, settings: ControlSettings): Commissioning {
    const tables = this.duties.flatMap((duty) => duty.reportedTables(board.geometry));
    const reads = this.duties.map((duty) => duty.readShape?.(board.geometry, settings)).find(Boolean);
    let takenBytes = 0;
    this.stages = [];
    try {
      for (const duty of this.duties) {
        const limits = loopLimits(board, settings.leadFrames, tables, takenBytes);
        const stage = duty.createStage(board.geometry, settings, { ...limits, reads });
        if (!stage) continue;
        takenBytes += stage.worstProgramBytes;
        this.stages.push({ name: duty.name, stage });
      }
      if (this.stages.length === 0)
        throw new UnmetError('the board carries no fabric that this Heddle knows');
    } catch (error) {
      if (error instanceof UnmetError || error instanceof InputError)
        return { kind: 'refused', reason: error.message };
      throw error;
    }
    return {
      kind: 'accepted',
      terms: Object.fromEntries(this.stages.map(({ name, stage }) => [name, stage.terms])),
    };
  }

  /** A stage that throws costs one frame, like one that fails its check, and not the daemon. */
  decide(job: FrameJob): Verdict {
    try {
      return this.runStages(job);
    } catch (error) {
      return { kind: 'violation', violations: [messageOf(error)] };
    }
  }

  private runStages({ frame, tables, pipeline, wantsView }: FrameJob): Verdict {
    const earlier: Section[] = [];
    const figures = {};
    const alarms: Alarm[] = [];
    const boardFaults: string[] = [];
    let lapse;
    let grants: Grants | undefined;
    for (const { name, stage } of this.stages) {
      const input = { frame, tables, pipeline, earlier, grants };
      const decision = stage.decide(input);
      const violations = stage.check(decision, input);
      if (violations.length > 0)
        return { kind: 'violation', violations: violations.map((each) => `${name}: ${each}`) };
      earlier.push(...decision.sections);
      Object.assign(figures, decision.figures);
      alarms.push(...(decision.alarms ?? []));
      boardFaults.push(...(decision.boardFaults ?? []));
      lapse ??= decision.lapse;
      grants ??= decision.grants;
    }
    const views = wantsView ? this.stages.map(({ name, stage }) => [name, stage.view()] as const) : undefined;
    const view = views && JSON.stringify({ frame, ...Object.fromEntries(views) });
    return { kind: 'program', program: packProgram(earlier), lapse, figures, alarms, boardFaults, view };
  }
}
