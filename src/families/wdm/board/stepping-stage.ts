import { SECTION_HEADER_BYTES } from '../../../contract/board.js';
import { requireRoom, type LoopLimits } from '../../../contract/limits.js';
import type { Decision, Stage, StageInput } from '../../../contract/stage.js';
import { displaySetup } from '../../../machines/setup.js';
import { machineDesignOf } from '../machines.js';
import type { Hardware, Scheduler } from './hardware.js';
import { progressOf, type Progress } from './headers.js';
import { Rehearsal, SlotDecider, type DecidedSlot } from './rehearsal.js';
import { StepCodec, type Steps } from './sections.js';
import { SLOTS_A_RUN } from './self-scheduled-model.js';

/** The host's side of one run, from an empty switch. */
class Run {
  readonly decider: SlotDecider;
  readonly rehearsal: Rehearsal;
  /** The slots that the board has yet to confirm. A decision stands, however often its program is late. */
  readonly decided: DecidedSlot[] = [];
  confirmed = { slot: 0, digest: 0 };
  /** By frame: the slots that its program sets. */
  readonly sent = new Map<number, { first: number; end: number }>();
  hasBegun = false;

  constructor(
    readonly id: number,
    hardware: Hardware,
    scheduler: Scheduler,
  ) {
    this.decider = new SlotDecider(scheduler);
    this.rehearsal = new Rehearsal(hardware, this.decider.machine);
  }

  /** False if the board has not done what it was set to do. */
  confirm({ slot, digest }: Progress): boolean {
    const count = slot - this.confirmed.slot;
    if (count < 0 || count > this.decided.length) return false;
    if (digest !== (this.decided.splice(0, count).at(-1) ?? this.confirmed).digest) return false;
    this.confirmed = { slot, digest };
    return (this.hasBegun = true);
  }

  /** Where the board will stand after these frames. It ignores a program that follows a missed one. */
  slotAfter(pipeline: readonly number[]): number {
    let { slot } = this.confirmed;
    for (const [frame, { first, end }] of this.sent)
      if (pipeline.includes(frame) && first === slot) slot = end;
    return slot;
  }
}

/** Decides every slot of a slowed switch from the headers that it reports ahead. */
export class SteppingStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  private readonly codec: StepCodec;
  private run: Run | undefined;
  private steps: Steps | undefined;

  constructor(
    private readonly hardware: Hardware,
    private readonly scheduler: Scheduler,
    private readonly limits: LoopLimits,
  ) {
    const { design, setup } = scheduler;
    this.codec = new StepCodec(hardware);
    this.worstProgramBytes = requireRoom(
      "a frame's slot settings",
      SECTION_HEADER_BYTES + this.codec.mostBytes,
      limits,
    );
    this.info = {
      design: design.id,
      ...displaySetup(design, setup),
      stateBytes: machineDesignOf(design).sramBytes(setup),
    };
  }

  decide({ frame, tables, pipeline }: StageInput): Decision {
    const progress = progressOf(tables, this.hardware);
    const boardFaults = this.follow(progress);
    // Frames are never numbered alike within a boot, so no other host has used this number.
    const run = (this.run ??= new Run(frame >>> 0, this.hardware, this.scheduler));
    const first = run.slotAfter(pipeline);
    const ahead = first - progress.slot;
    const count = run.hasBegun ? Math.min(this.hardware.slots, progress.headers.length - ahead) : 0;
    while (count > 0 && run.decided.length < ahead + count)
      run.decided.push(run.decider.decide(progress.headers[run.decided.length]));
    const slots = count > 0 ? run.decided.slice(ahead, ahead + count).map(({ moves }) => moves) : [];
    run.sent.set(frame, { first, end: first + count });
    for (const old of run.sent.keys()) if (old < frame - this.limits.leadFrames) run.sent.delete(old);
    this.steps = { run: run.id, firstSlot: first, slots };
    return {
      sections: [this.codec.pack(this.steps)],
      boardFaults,
      figures: { steppedSlots: run.confirmed.slot, stalledFrames: progress.stalledFrames },
    };
  }

  check({ sections }: Decision): string[] {
    const { run } = this;
    const steps = this.codec.unpack(sections);
    if (!run || !steps) return ['there are no settings'];
    for (const [index, moves] of steps.slots.entries()) {
      const slot = steps.firstSlot + index;
      const decided = run.decided[slot - run.confirmed.slot];
      let wrong: string | undefined;
      if (slot === run.rehearsal.slot) wrong = run.rehearsal.judge(moves, decided);
      else if (slot > run.rehearsal.slot || JSON.stringify(moves) !== JSON.stringify(decided.moves))
        wrong = 'these are not the settings that were checked';
      if (wrong === undefined) continue;
      this.run = undefined;
      return [`slot ${slot}: ${wrong}`];
    }
    return [];
  }

  view(): unknown {
    const { firstSlot = 0, slots = [] } = this.steps ?? {};
    return { slot: firstSlot, moves: slots.at(0) ?? [] };
  }

  /** Gives the run up if the board has left it. Returns what the board did wrong. */
  private follow(progress: Progress): string[] {
    const { run } = this;
    if (!run) return [];
    if (progress.run !== run.id || progress.slot >= SLOTS_A_RUN) {
      if (run.hasBegun) this.run = undefined;
      return [];
    }
    if (run.confirm(progress)) return [];
    this.run = undefined;
    return [
      `between slots ${run.confirmed.slot} and ${progress.slot}, other packets left the switch than it was set to send`,
    ];
  }
}
