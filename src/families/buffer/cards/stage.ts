import type { ControlSettings } from '../../../contract/board.js';
import type { LoopLimits } from '../../../contract/limits.js';
import type { Decision, Stage, StageInput } from '../../../contract/stage.js';
import { largest, sum } from '../../../kernels/arrays.js';
import { hashOf } from '../../../kernels/hash.js';
import type { Margin } from '../../../machines/setup.js';
import { tailCacheUnits } from '../bounds.js';
import { checkRefills } from '../checker-refills.js';
import type { BufferSettings } from '../part.js';
import { headBound, readShapeOf, type CardBoard } from './board.js';
import { CardCodec, COUNTERS } from './codec.js';
import { commissionCards, guaranteedQueueCells } from './commissioning.js';
import { LimitPlanner } from './limit-planner.js';
import { limitRuleOf, queueLimit } from './queue-limits.js';
import { planRefills } from './refill-planner.js';
import { Runs } from './runs.js';
import { CardWatch } from './watch.js';

interface CheckedPlan {
  frame: number;
  basis: number;
  /** As the frame ends. */
  readonly credits: Int32Array;
}

/** Plans each line card's fetches from the schedule just made, and its queues' limits. */
export class CardStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  private readonly settings: BufferSettings;
  private readonly codec: CardCodec;
  private readonly watch: CardWatch;
  private readonly runs: Runs;
  private readonly leadInSlots: number;
  /** As they will be when the frame being decided begins. */
  private readonly credits: Int32Array;
  private readonly scratchCredits: Int32Array;
  /** Cards read in every slot of a circuit, since the schedule is also for cells that have yet to be reported. */
  private readonly endless: Float64Array;
  private readonly limitPlanner: LimitPlanner | undefined;
  private readonly guaranteedCells: number;
  /** Indexed by frame. */
  private readonly plans: CheckedPlan[];
  private readonly usedCells: Float64Array;
  private readonly limitCells: Float64Array;

  constructor(
    private readonly board: CardBoard,
    settings: ControlSettings,
    limits: LoopLimits,
  ) {
    const { ports } = board;
    commissionCards(board, settings, limits);
    this.settings = settings.buffer;
    this.codec = new CardCodec(board);
    this.watch = new CardWatch(ports);
    this.runs = new Runs(ports);
    this.leadInSlots = readShapeOf(board, settings.buffer.wholeBlocks).leadInSlots;
    this.credits = new Int32Array(ports * ports);
    this.scratchCredits = this.credits.slice();
    this.endless = new Float64Array(ports * ports).fill(Infinity);
    const rule = limitRuleOf(board, settings.buffer);
    this.limitPlanner = rule === 'planned' ? new LimitPlanner(board) : undefined;
    this.guaranteedCells = guaranteedQueueCells(board, settings, limits);
    this.plans = Array.from({ length: limits.leadFrames + 1 }, () => ({
      frame: -1,
      basis: 0,
      credits: this.credits.slice(),
    }));
    this.usedCells = new Float64Array(ports);
    this.limitCells = new Float64Array(ports);
    this.worstProgramBytes = this.codec.worstBytes(rule === 'planned');
    this.info = {
      leadInSlots: this.leadInSlots,
      headBoundCells: this.margins()[0].bound,
      limits: rule,
    };
  }

  decide({ frame, tables, pipeline, grants }: StageInput): Decision {
    const { board, settings, codec, runs, scratchCredits, leadInSlots, usedCells, limitCells } = this;
    const { 'queue-cells': levels, 'head-credits': credits, 'card-counters': counters } = tables;
    if (!levels || !credits || !counters || counters.length < COUNTERS.length || !grants?.ledger) {
      throw new RangeError("the board must report its cards' credits and counters");
    }
    const boardFaults = this.watch.take(counters);
    const header = {
      basis: this.foreseeCredits(credits, pipeline),
      leadInSlots,
      wholeBlocks: settings.wholeBlocks,
    };
    runs.load(grants.planes[0], board.reconfigSlots, leadInSlots);
    scratchCredits.set(this.credits);
    planRefills(runs, this.endless, scratchCredits, board.blockCells, settings.wholeBlocks);
    for (let card = 0; card < board.ports; card++) {
      usedCells[card] = 0;
      for (let output = 0; output < board.ports; output++)
        usedCells[card] += levels[card * board.ports + output];
      limitCells[card] = queueLimit(board, settings, usedCells[card]);
    }
    const table = this.limitPlanner?.plan(frame, grants.ledger, this.guaranteedCells);
    if (table) limitCells.set(table.least);
    return {
      sections: [
        codec.packRefills(header, runs),
        table ? codec.packLimitTable(table) : codec.packLimits(limitCells),
      ],
      alarms: this.watch.alarms,
      boardFaults,
      figures: this.figures(),
    };
  }

  check({ sections }: Decision, { frame, earlier, grants }: StageInput): string[] {
    const { board, codec, runs } = this;
    const plan = this.plans[frame % this.plans.length];
    plan.frame = -1;
    const header = codec.unpackRefills([...earlier, ...sections], runs);
    if (!grants?.ledger || header?.basis !== hashOf(this.credits))
      return ['the refills are missing, or are for other caches'];
    const limits = grants.ledger.limitsOf(frame);
    if (!codec.unpackLimits(sections, limits) || largest(limits) > board.memoryCells)
      return ["a queue's limit is missing or over the memory"];
    plan.credits.set(this.credits);
    const { violation } = checkRefills(board, runs, this.endless, plan.credits, header.wholeBlocks);
    if (violation !== undefined) return [violation];
    const unread = this.grantedButUnread();
    if (unread > 0) return [`${unread} runs leave slots unused`];
    Object.assign(plan, { frame, basis: header.basis });
    return [];
  }

  view(): unknown {
    const { firstOf, fetches } = this.runs;
    const cards = Array.from(this.usedCells, (usedCells, card) => ({
      usedCells,
      limitCells: this.limitCells[card],
      fetches: sum(fetches.subarray(firstOf[card], firstOf[card + 1])),
    }));
    return { margins: this.margins(), cards, drops: [...this.watch.drops.values()] };
  }

  /** A pushed plan runs only on the credits that it was made for. Any other frame leaves them alone. */
  private foreseeCredits(reported: Uint32Array, pipeline: readonly number[]): number {
    this.codec.unpackCredits(reported, this.credits);
    let basis = hashOf(this.credits);
    for (const frame of pipeline.toSorted((a, b) => a - b)) {
      const plan = this.plans[frame % this.plans.length];
      if (plan.frame !== frame || plan.basis !== basis) continue;
      this.credits.set(plan.credits);
      basis = hashOf(this.credits);
    }
    return basis;
  }

  /** The schedule's promises hold only if the cards read all that it grants. */
  private grantedButUnread(): number {
    const { count, reads, slots } = this.runs;
    let unread = 0;
    for (let run = 0; run < count; run++) if (reads[run] < slots[run]) unread++;
    return unread;
  }

  private margins(): Margin[] {
    const { board } = this;
    const { peakHeadCells, peakTailCells } = this.watch.counters;
    return [
      {
        name: 'headCells',
        peak: peakHeadCells,
        bound: headBound(board, this.settings.wholeBlocks),
        size: board.headCells,
      },
      {
        name: 'tailCells',
        peak: peakTailCells,
        bound: tailCacheUnits(board.ports, board.blockCells),
        size: board.tailCells,
      },
    ];
  }

  private figures(): Decision['figures'] {
    const { counters } = this.watch;
    const [head, tail] = this.margins();
    return {
      fetches: sum(this.runs.fetches.subarray(0, this.runs.count)),
      ownRuleFrames: counters.ownRuleFrames,
      headMisses: counters.misses,
      headOverflows: counters.overflows,
      dramConflicts: counters.conflicts,
      headPeakCells: head.peak,
      headMarginCells: head.bound - head.peak,
      tailPeakCells: tail.peak,
      tailMarginCells: tail.bound - tail.peak,
      fullestCardCells: largest(this.usedCells),
      droppedAtLimit: counters.limit,
      droppedAtMemory: counters.memory,
      droppedAtTail: counters.tail,
    };
  }
}
