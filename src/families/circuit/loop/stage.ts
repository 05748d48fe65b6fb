import { z } from 'zod';
import { defineCommand, type Command } from '../../../contract/command.js';
import type { LoopLimits } from '../../../contract/limits.js';
import { integer, parseProblem } from '../../../contract/problem.js';
import { QueueLedger } from '../../../contract/queue-ledger.js';
import { requireTable } from '../../../contract/sections.js';
import type { Decision, Stage, StageInput } from '../../../contract/stage.js';
import { sum } from '../../../kernels/arrays.js';
import { InputError, messageOf } from '../../../kernels/errors.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import { inspectTable, shortfallOf, type Table } from '../checker.js';
import { isPlannerPath, type CircuitBoard, type CircuitSettings } from '../part.js';
import { lowerBound } from '../planners/bounds.js';
import { addSlots } from '../timeline.js';
import { ChosenPolicy } from './chosen-policy.js';
import { commission, type Guarantees } from './commissioning.js';
import { playFallback, type SlotSink } from './fallback.js';
import { figuresOf } from './figures.js';
import type { FramePlan } from './policy.js';
import { PortDrain } from './port-drain.js';
import { plannedBoard, toWired, withoutLeadIn } from './read-shape.js';
import { TableCodec } from './table.js';

export interface CircuitView extends Table {
  /** Row by row: the cells that the queues will hold if the last arrivals go on. */
  readonly demand: number[];
}

const LAPSES = {
  overloaded: 'the traffic is over the proven load, and some cells wait for a later frame',
  hurried:
    'a whole plan would take longer than a frame; the most pressing queues are served and the rest wait',
};

/** The circuit family's step in the frame loop: queue levels in, a packed table out. */
export class CircuitStage implements Stage {
  readonly worstProgramBytes: number;
  readonly canReuseReports = true;
  readonly commands: Command[];
  private readonly guarantees: Guarantees;
  private readonly drain: PortDrain;
  private readonly codec: TableCodec;
  private readonly ledger: QueueLedger;
  private policy: ChosenPolicy;
  /** The reported cells that no earlier program carries, and the same in the planner's units. */
  private readonly cells: Float64Array;
  private readonly waiting: SparseMatrix;
  private readonly scratch: Float64Array;
  private checked: Table = { planes: [] };
  private checkedFrame = 0;

  constructor(
    private readonly board: CircuitBoard,
    private readonly settings: CircuitSettings,
    private readonly limits: LoopLimits,
  ) {
    const { ports } = board;
    this.guarantees = commission(board, settings, limits);
    this.drain = new PortDrain(ports);
    this.codec = new TableCodec(board);
    this.ledger = new QueueLedger(board, limits.leadFrames, (frame, slots) => {
      const give: SlotSink = (input, output, count) => (slots[input * ports + output] += count);
      playFallback(board, frame, give, give);
    });
    this.policy = this.createPolicy(settings.algorithm);
    this.cells = new Float64Array(ports * ports);
    this.scratch = new Float64Array(ports * ports);
    this.waiting = new SparseMatrix(ports);
    this.commands = this.defineCommands();
    this.worstProgramBytes = this.codec.bytesAt(this.guarantees.tableDepth);
  }

  get info(): Stage['info'] {
    const { tableDepth, proven, provenPerMille, longestWait } = this.guarantees;
    const { policy } = this.settings;
    const { algorithm, failure } = this.policy;
    return {
      algorithm: failure === undefined ? algorithm : 'auto',
      ...(failure !== undefined && { plannerFailure: failure }),
      policy,
      usableTableDepth: tableDepth,
      provenPlanner: proven?.planner ?? null,
      guaranteedCells: (proven?.cells ?? 0) * this.unitCells,
      provenLoadPercent: provenPerMille / 10,
      isPromised: this.isPromised,
      longestWait: policy === 'predictive' ? longestWait : null,
    };
  }

  private get unitCells(): number {
    return this.limits.reads?.unitCells ?? 1;
  }

  /** Whether the board was promised a load, so that going over it is worth an alarm. */
  private get isPromised(): boolean {
    const { guaranteedLoad } = this.settings;
    return guaranteedLoad === undefined ? this.guarantees.provenPerMille >= 1000 : guaranteedLoad > 0;
  }

  decide({
    frame,
    reportFrame = frame - this.limits.leadFrames,
    tables,
    pipeline,
    lastPlanShare = 0,
  }: StageInput): Decision {
    const { board, cells, ledger, drain } = this;
    const levels = requireTable(tables, 'queue-cells', cells.length);
    ledger.take(reportFrame, levels, pipeline);
    drain.limit(ledger.unpromised(frame, cells), reportFrame, pipeline);
    const hadFailed = this.policy.failure !== undefined;
    const plan = drain.darken(this.plan(frame, lastPlanShare));
    const { failure } = this.policy;

    const slots = addSlots(this.readable(plan), board.ports, this.scratch.fill(0));
    const demandCells = sum(cells);
    const carriedCells = shortfallOf(cells, slots).cells;
    return {
      sections: this.codec.pack(plan),
      lapse: carriedCells > 0 ? LAPSES[plan.isHurried ? 'hurried' : 'overloaded'] : undefined,
      isBestEffort: !this.isPromised,
      grants: {
        planes: plan.planes,
        ledger,
        cutTo: (joined) => {
          const promised = ledger.slotsOf(frame);
          promised.set(joined);
          addSlots({ ...plan, planes: [] }, board.ports, promised);
        },
      },
      tally: ledger.tally,
      ...(failure !== undefined && {
        alarms: [{ id: 'planner-failed', message: failure }],
        changedState: !hadFailed,
      }),
      figures: {
        planner: plan.algorithm,
        ...figuresOf(plan, board, ledger.busyShare),
        lowerBoundSlots:
          lowerBound(this.waiting, plannedBoard(board, this.limits.reads).reconfigSlots, board.planes) *
          this.unitCells,
        demandCells,
        carriedCells,
        provenLoadPercent: this.guarantees.provenPerMille / 10,
        ...this.drainFigures(),
        ...(failure !== undefined && { plannerFailure: failure }),
      },
    };
  }

  check({ sections, lapse }: Decision, { frame }: StageInput): string[] {
    const { board, cells, ledger } = this;
    const promised = ledger.open(frame);
    try {
      this.checked = this.codec.unpack(sections);
    } catch (error) {
      return [messageOf(error)];
    }
    const { violations, capacity } = inspectTable(this.checked, board, promised);
    const trespassed = this.drain.trespassedPort(capacity);
    if (trespassed !== undefined) violations.push(`it connects port ${trespassed}, which is drained`);
    if (this.limits.reads?.leadInSlots) inspectTable(this.readable(this.checked), board, capacity);
    const unserved = lapse === undefined ? shortfallOf(cells, capacity).cells : 0;
    if (unserved > 0) violations.push(`it claims the guarantee, but leaves ${unserved} cells`);
    if (violations.length > 0) return violations;

    ledger.confirm((this.checkedFrame = frame));
    this.drain.grant(frame, cells, capacity);
    return [];
  }

  view(): CircuitView {
    const { ledger, checkedFrame, scratch } = this;
    return { ...this.checked, demand: Array.from(ledger.project(checkedFrame, scratch), Math.round) };
  }

  save(): unknown {
    const { policy, settings, drain } = this;
    return {
      version: 1,
      algorithm: policy.algorithm,
      configured: settings.algorithm,
      drainedPorts: drain.outOfService,
    };
  }

  restore(saved: unknown): void {
    const schema = z.object({
      version: z.literal(1),
      algorithm: z.string(),
      configured: z.string(),
      drainedPorts: z.array(this.portSchema()),
    });
    const { algorithm, configured, drainedPorts } = parseProblem(schema, saved);
    // A commanded planner holds until the configuration names another.
    if (configured === this.settings.algorithm && algorithm !== configured) this.choosePlanner(algorithm);
    for (const port of drainedPorts) this.drain.close(port);
  }

  close(): void {
    this.policy.close();
  }

  private defineCommands(): Command[] {
    const port = this.portSchema();
    return [
      defineCommand({
        name: 'planner',
        summary: 'plan with another algorithm from the next frame on, or with the "configured" one',
        arguments: { algorithm: z.string().max(64) },
        run: ({ algorithm }) => (this.choosePlanner(algorithm), { algorithm }),
      }),
      defineCommand({
        name: 'drain',
        summary: 'serve what now waits at and for a port, and then give it no circuit',
        arguments: { port },
        run: (args) => (this.drain.begin(args.port), { outOfService: this.drain.outOfService }),
      }),
      defineCommand({
        name: 'undrain',
        summary: 'put a drained port back in service',
        arguments: { port },
        run: (args) => (this.drain.end(args.port), { outOfService: this.drain.outOfService }),
      }),
    ];
  }

  private portSchema(): z.ZodInt {
    return integer(0, this.board.ports - 1);
  }

  private choosePlanner(name: string): void {
    if (isPlannerPath(name))
      throw new InputError(
        'a path to a planner can come only from the configuration; "configured" returns to that one',
      );
    const algorithm = name === 'configured' ? this.settings.algorithm : name;
    if (algorithm === this.policy.algorithm && this.policy.failure === undefined) return;
    const next = this.createPolicy(algorithm);
    this.policy.close();
    this.policy = next;
  }

  private createPolicy(algorithm: string): ChosenPolicy {
    const { board, limits, ledger, unitCells, guarantees } = this;
    const context = {
      board: plannedBoard(board, limits.reads),
      routing: limits.routing,
      guarantees,
      unitCells,
      ledger,
    };
    return new ChosenPolicy(algorithm, context, this.settings, limits.openPlanner);
  }

  private drainFigures(): Decision['figures'] {
    const { outOfService, drained } = this.drain;
    if (outOfService.length === 0) return {};
    const draining = outOfService.filter((port) => !drained.includes(port));
    return { drainingPorts: draining.join(','), drainedPorts: drained.join(',') };
  }

  private plan(frame: number, lastPlanShare: number): FramePlan {
    const { unitCells } = this;
    const { reads } = this.limits;
    const waiting = this.waiting.load(
      unitCells === 1 ? this.cells : this.cells.map((cells) => Math.ceil(cells / unitCells)),
    );
    const plan = this.policy.plan({ frame, waiting, draining: this.drain.outOfService, lastPlanShare });
    return reads ? { ...plan, planes: plan.planes.map((plane) => toWired(plane, reads)) } : plan;
  }

  /** Line cards send nothing in a lead-in. */
  private readable(table: Table): Table {
    const { reads } = this.limits;
    return reads ? { ...table, planes: table.planes.map((plane) => withoutLeadIn(plane, reads)) } : table;
  }
}
