import type { Geometry } from '../../contract/board.js';
import { requireRoom, type LoopLimits } from '../../contract/limits.js';
import { QueueLedger } from '../../contract/queue-ledger.js';
import { requireTable } from '../../contract/sections.js';
import type { Alarm, Decision, Stage, StageInput } from '../../contract/stage.js';
import { sum, toList } from '../../kernels/arrays.js';
import { UnmetError } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { largestWhere } from '../../kernels/search.js';
import { transferViolations } from './checker-frames.js';
import type { FairFrameSettings, RoundTablePart } from './part.js';
import { SnapshotScheduler, type Transfer } from './policies/fair-frame.js';
import { sizeRounds, type PpsAnswer } from './policies/pps-sizing.js';
import { RoundCodec } from './rounds.js';

/** fair-frame in the loop: a report is the snapshot, and the program is the frame's matchings. */
export class FairFrameStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  private readonly codec: RoundCodec;
  private readonly speedup: number;
  private readonly rounds: number;
  private readonly pps: number;
  private readonly scheduler: SnapshotScheduler;
  private readonly waiting: Float64Array;
  private readonly ledger: QueueLedger;
  private checked: readonly Transfer[] = [];

  constructor(
    private readonly geometry: Geometry,
    part: RoundTablePart,
    private readonly settings: FairFrameSettings,
    private readonly limits: LoopLimits,
  ) {
    const { ports, frameSlots, lineCells } = geometry;
    this.codec = new RoundCodec(geometry, part);
    const speedup = (this.speedup = Math.max(1, Math.floor(frameSlots / lineCells)));
    const ppsAt = (rounds: number): number => Math.floor(frameSlots / (rounds * speedup));
    const bytesAt = (rounds: number): number => this.codec.bytesFor(rounds * speedup, ppsAt(rounds));
    const most = Math.floor(Math.min(part.depth, frameSlots) / speedup);
    const rounds = (this.rounds =
      settings.rounds ??
      Math.max(
        1,
        largestWhere(most, (each) => bytesAt(each) <= limits.programBytes),
      ));
    if (rounds > most)
      throw new UnmetError(
        `a frame cannot have ${rounds} rounds of ${speedup} matchings on this board; the most is ${most}`,
      );
    this.worstProgramBytes = bytesAt(rounds);
    requireRoom(`${rounds} rounds`, this.worstProgramBytes, limits);
    this.pps = ppsAt(rounds);
    this.scheduler = new SnapshotScheduler(ports, this.pps, settings.matcher, new Random(1));
    this.waiting = new Float64Array(ports * ports);
    this.ledger = new QueueLedger(geometry, limits.leadFrames, (_, slots) =>
      slots.fill(Math.floor(frameSlots / ports)),
    );
    this.info = {
      matcher: settings.matcher,
      rounds,
      speedup,
      pps: this.pps,
      leastRounds: this.sizeFor(1).leastFrameRounds,
    };
  }

  decide({ frame, tables, pipeline, lastPlanShare = 0, lastPushShare = 0 }: StageInput): Decision {
    const { waiting, scheduler, pps, rounds } = this;
    const levels = requireTable(tables, 'queue-cells', waiting.length);
    this.ledger.take(frame - this.limits.leadFrames, levels, pipeline);
    this.ledger.unpromised(frame, waiting);
    scheduler.begin((pair) => waiting[pair]);
    const transfers: Transfer[] = [];
    while (transfers.length < rounds * this.speedup && scheduler.packetsLeft > 0)
      transfers.push(scheduler.next());
    const latencyShare = lastPlanShare + lastPushShare;
    const measured = this.sizeFor(latencyShare);
    return {
      sections: [this.codec.pack({ pps, topUp: this.settings.topUp, transfers })],
      lapse:
        scheduler.packetsLeft > 0
          ? "the frame's matchings do not clear its snapshot; the rest joins the next"
          : undefined,
      grants: {
        planes: [
          { configurations: transfers.map(({ outputs }) => ({ slots: pps, outputs: toList(outputs) })) },
        ],
      },
      tally: this.ledger.tally,
      alarms: this.alarmsFor(this.sizeFor(Math.max(1, latencyShare))),
      figures: {
        frameMatchings: transfers.length,
        nonConformingShare: scheduler.packetsLeft / Math.max(1, sum(waiting)),
        pps,
        measuredPps: measured.pps,
        ppsRegime: measured.regime,
        leastFrameRounds: measured.leastFrameRounds,
      },
    };
  }

  check({ sections, lapse }: Decision, { frame }: StageInput): string[] {
    const promised = this.ledger.open(frame);
    const { pps, transfers } = this.codec.unpack(sections);
    const violations = transferViolations(transfers, pps, this.waiting, promised.fill(0));
    if (lapse === undefined && sum(promised) < sum(this.waiting))
      violations.push('it claims to clear the snapshot, and does not');
    if (violations.length > 0) return violations;
    this.ledger.confirm(frame);
    this.checked = transfers;
    return [];
  }

  view(): unknown {
    return { matchings: this.checked.map(({ outputs }) => toList(outputs)) };
  }

  /** For a scheduler that takes this share of a frame to compute and load all the frame's rounds. */
  private sizeFor(frameShare: number): PpsAnswer {
    const { ports, frameNanoseconds, lineCells } = this.geometry;
    const { load, meanBurst } = this.settings;
    const roundNanoseconds = (frameShare * frameNanoseconds) / this.rounds;
    return sizeRounds({
      ports,
      slotNanoseconds: frameNanoseconds / lineCells,
      roundNanoseconds,
      load,
      meanBurst,
      speedup: this.speedup,
    });
  }

  private alarmsFor({ leastFrameRounds }: PpsAnswer): Alarm[] {
    if (this.rounds >= leastFrameRounds) return [];
    const message =
      `a frame of ${this.rounds} rounds cannot clear uniform traffic at a load of ${this.settings.load}; ` +
      `raise control.fairFrame.rounds to ${leastFrameRounds} or more`;
    return [{ id: 'frame-too-short', message }];
  }
}
