import type { PacketGrant, Plane } from '../../../../contract/schedule.js';
import { sum } from '../../../../kernels/arrays.js';
import type { ExpectedCells } from '../../../../kernels/expected-cells.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Table } from '../../checker.js';
import { isPlannerPath } from '../../part.js';
import { parseAlgorithm } from '../../planners/algorithms.js';
import { lowerBound } from '../../planners/bounds.js';
import { createScheduler, type Scheduler } from '../../planners/planner.js';
import { auto } from '../../planners/policies/auto.js';
import { addSlots, depthOf } from '../../timeline.js';
import { Pace } from '../pace.js';
import { setupOf, type FramePlan, type FrameToPlan, type LoopContext, type LoopPolicy } from '../policy.js';
import { CircuitSearch } from '../predictive/circuits.js';
import { ConfigurationSearch, type Sequence } from '../predictive/configurations.js';
import { Dues } from '../predictive/dues.js';
import { Outlook } from '../predictive/outlook.js';
import { Sharing } from '../predictive/sharing.js';

interface Candidate extends FramePlan {
  readonly packetGrants: PacketGrant[];
  readonly worth: number;
  readonly paysDues: boolean;
}

/** The last plan is kept while it would leave less than this share of steady traffic. */
const SHORTFALL_TO_KEEP = 0.005;
const SHORTFALL_TO_MEND = 0.0005;
/** Traffic counts as steady if its rates are at least this likely to last until the frame. */
const STEADY_TRUST = 0.5;
/** `auto` would take many frames to cover a denser demand. */
const MOST_ENTRIES_TO_COVER = 4096;
/** A circuit is cut where its slots are worth less than this share of the mean port's. */
const PRICE_TO_CUT = 0.25;

/**
 * Gives each slot of the frame to the queue where it is expected to move most, by what is known of the arrivals and
 * with the urgent cells counting more. Of the plans that pay what is due, the one of most worth runs.
 */
export class Predictive implements LoopPolicy {
  private readonly outlook: Outlook;
  private readonly worth: ExpectedCells;
  private readonly dues: Dues;
  private readonly pace: Pace;
  private readonly configurations: ConfigurationSearch;
  /** Present if the ports may switch on their own. */
  private readonly circuits: CircuitSearch | undefined;
  private readonly packets: Sharing | undefined;
  private readonly planner: Scheduler;
  private readonly drafter: Scheduler;
  private readonly proven: Scheduler | undefined;
  private readonly isPlannerNamed: boolean;
  private readonly demand: SparseMatrix;
  private readonly scratch: Float64Array;
  private lastSequences: Sequence[];
  private last: Pick<Candidate, 'planes' | 'packetGrants'> = { planes: [], packetGrants: [] };

  constructor(private readonly context: LoopContext) {
    const { board, algorithm, guarantees, routing } = context;
    const setup = setupOf(context);
    this.outlook = new Outlook(context);
    const worth = (this.worth = this.outlook.worth);
    this.dues = new Dues(context);
    this.pace = new Pace(Math.min(guarantees.tableDepth, routing?.steps ?? Infinity));
    this.configurations = new ConfigurationSearch(context, worth);
    // A routed fabric would need a step for every start and end of a circuit.
    this.circuits =
      board.switching === 'simultaneous' || routing ? undefined : new CircuitSearch(board, worth);
    this.packets = board.packetCells > 0 ? new Sharing(board.ports, worth) : undefined;
    this.planner = createScheduler(algorithm, setup);
    this.drafter = createScheduler(algorithm, { ...setup, tableDepth: this.pace.depth, isDraft: true });
    this.proven = guarantees.proven && createScheduler(guarantees.proven.planner, setup);
    this.isPlannerNamed = isPlannerPath(algorithm) || parseAlgorithm(algorithm, board.switching) !== auto;
    this.demand = new SparseMatrix(board.ports);
    this.scratch = new Float64Array(board.ports ** 2);
    this.lastSequences = Array.from({ length: board.planes }, () => ({ configurations: [] }));
  }

  plan(next: FrameToPlan): FramePlan {
    const { pace, dues, outlook, context } = this;
    const lastDepth = Math.max(0, ...this.last.planes.map((plane) => depthOf(plane, context.board.ports)));
    pace.adjust(next.lastPlanShare, lastDepth);
    outlook.foresee(next);
    dues.settle(next, pace.isHurried ? pace.depth * context.board.planes : Infinity);

    let best = this.isPlannerNamed ? this.extend(this.planner, this.forecast()) : this.search(next);
    // Blocking voids the planners' proofs, so on such a fabric their schedules would pay no more.
    if (!best.paysDues && dues.isGuaranteed && !context.routing?.narrow) {
      best = this.extend(this.planner, next.waiting);
      if (!best.paysDues && this.proven) best = this.extend(this.proven, next.waiting);
    } else if (!best.paysDues && this.isPlannerNamed) {
      best = this.search(next);
    }
    this.last = best;
    return { ...best, isHurried: pace.isHurried };
  }

  private forecast(): SparseMatrix {
    return this.demand.load(this.outlook.steady.map(Math.ceil));
  }

  /** Heddle's own plans. None always wins: each is best for some traffic. */
  private search({ waiting }: FrameToPlan): Candidate {
    const { configurations, circuits, dues } = this;
    const { algorithm, board, routing } = this.context;
    const { depth, isHurried, hasRoom } = this.pace;
    const isSteady = this.outlook.trust >= STEADY_TRUST;
    const shortfall = isSteady && dues.overdue.length === 0 ? this.shortfallOfLast() : 1;
    const isKept = shortfall < SHORTFALL_TO_KEEP;
    const isOneEnough = isKept || isHurried || !hasRoom;
    this.begin();
    const inStep = (this.lastSequences = isKept
      ? configurations.retouch(this.lastSequences, depth, shortfall > SHORTFALL_TO_MEND)
      : configurations.redraw(this.lastSequences, dues.overdue, depth));

    let best;
    if (circuits) {
      this.begin();
      best = this.complete(
        algorithm,
        circuits.loosen(inStep, PRICE_TO_CUT * configurations.price, dues.owed, depth),
      );
      if (isOneEnough) return best;
      // Ports that never keep step suit traffic with a few busy lines.
      this.begin();
      best = better(
        best,
        this.complete(
          algorithm,
          circuits.extend(
            inStep.map(() => ({ circuits: [] })),
            depth,
          ),
        ),
      );
    } else {
      best = this.complete(algorithm, inStep);
    }
    if (isOneEnough || routing?.narrow) return best;
    // The planner packs a demand that is known more tightly than one matching at a time can.
    const demand = isSteady ? this.forecast() : waiting;
    if (
      demand.count > MOST_ENTRIES_TO_COVER &&
      lowerBound(demand, board.reconfigSlots, board.planes) <= board.frameSlots
    )
      return best;
    best = better(best, this.extend(this.drafter, demand));
    if (!circuits && best.planes.every((plane) => 'configurations' in plane))
      this.lastSequences = best.planes;
    return best;
  }

  /** The share of steady traffic that the last plan would leave. */
  private shortfallOfLast(): number {
    const { steady } = this.outlook;
    const slots = this.slotsOf({ planes: this.lastSequences, packetGrants: this.last.packetGrants });
    let left = 0;
    for (let queue = 0; queue < slots.length; queue++)
      if (steady[queue] > slots[queue]) left += steady[queue] - slots[queue];
    const cells = sum(steady);
    return cells > 0 ? left / cells : 1;
  }

  private slotsOf(table: Table): Float64Array {
    return addSlots(table, this.context.board.ports, this.scratch.fill(0));
  }

  /** A planner's schedule, with the time and the ports that it leaves given to likely traffic. */
  private extend(planner: Scheduler, demand: SparseMatrix): Candidate {
    const { algorithm, planes, packetGrants = [] } = planner(demand, this.context.ledger.waitedFrames);
    const { depth } = this.pace;
    this.begin(packetGrants);
    const sequences = planes.filter((plane) => 'configurations' in plane);
    if (this.circuits) return this.complete(algorithm, this.circuits.extend(planes, depth), packetGrants);
    if (sequences.length === planes.length)
      return this.complete(algorithm, this.configurations.extend(sequences, depth), packetGrants);
    return {
      algorithm,
      planes,
      packetGrants,
      worth: 0,
      paysDues: this.dues.isPaidBy(this.slotsOf({ planes, packetGrants })),
    };
  }

  /** The circuits are chosen as if the packet switch did what it did last, so they leave the small flows to it. */
  private begin(packetGrants = this.last.packetGrants): void {
    this.worth.clear();
    this.addPackets(packetGrants, 1);
  }

  /** Shares out the packet switch, beside the grants that must be `kept`. */
  private complete(algorithm: string, planes: Plane[], kept?: PacketGrant[]): Candidate {
    const { worth, packets } = this;
    const { ports, packetCells } = this.context.board;
    const packetGrants = [...(kept ?? [])];
    if (packets) {
      if (!kept) this.addPackets(this.last.packetGrants, -1);
      packets.room.fill(packetCells);
      for (const { input, output, cells } of packetGrants) {
        packets.room[input] -= cells;
        packets.room[ports + output] -= cells;
      }
      for (const queue of packets.share({ input: 0, output: 0 }))
        packetGrants.push({
          input: Math.floor(queue / ports),
          output: queue % ports,
          cells: packets.shares[queue],
        });
    }
    return { algorithm, planes, packetGrants, worth: worth.total, paysDues: this.dues.isPaidBy(worth.slots) };
  }

  private addPackets(grants: readonly PacketGrant[], sign: number): void {
    const { ports } = this.context.board;
    for (const { input, output, cells } of grants) this.worth.add(input * ports + output, sign * cells);
  }
}

function better(first: Candidate, second: Candidate): Candidate {
  if (first.paysDues !== second.paysDues) return first.paysDues ? first : second;
  return second.worth > first.worth ? second : first;
}
