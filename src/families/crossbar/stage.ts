import { z } from 'zod';
import type { Geometry } from '../../contract/board.js';
import { defineCommand, type Command } from '../../contract/command.js';
import { flowsAfterEdits } from '../../contract/edited-flows.js';
import { requireRoom, type LoopLimits } from '../../contract/limits.js';
import { parseProblem } from '../../contract/problem.js';
import type { Decision, Grants, Stage, StageInput } from '../../contract/stage.js';
import { checkTable, longestWait } from '../../kernels/checker-slot-table.js';
import { InputError, messageOf, UnmetError } from '../../kernels/errors.js';
import { ceilTimes, ratio, requireRatio } from '../../kernels/ratio.js';
import { FLOW, type Flow, type ReservationSettings, type SlotTablePart } from './part.js';
import { PatchCodec, type Rows } from './patch.js';
import { changedSlots, Reservations, type Reservation } from './reservations.js';

const port = FLOW.input;
const savedFlows = z.array(
  z.object({
    input: port,
    output: port,
    cells: z.int(),
    burstCells: z.int().optional(),
    maxDelaySlots: z.int().optional(),
  }),
);
const savedSchema = z.object({
  version: z.literal(1),
  configured: savedFlows,
  flows: savedFlows,
  table: z.array(z.array(z.int())),
});

/** A report may still show any table that was on its way. */
const TABLES_REMEMBERED = 8;

/** Keeps a board's slot table equal to the reservations, by patching the table that the board says it has. */
export class ReservationStage implements Stage {
  readonly worstProgramBytes: number;
  readonly commands: Command[];
  private readonly codec: PatchCodec;
  private readonly configured: Reservation[];
  private book: Reservations;
  private target: { readonly hash: number; readonly rows: Rows; readonly grants: Grants };
  /** By hash, the oldest first. */
  private readonly known = new Map<number, Rows>();
  private checkedHash: number | undefined;

  constructor(
    private readonly geometry: Geometry,
    private readonly part: SlotTablePart,
    private readonly settings: ReservationSettings,
    limits: LoopLimits,
  ) {
    const { ports } = geometry;
    this.codec = new PatchCodec(ports, part.slots);
    this.worstProgramBytes = this.codec.bytesFor(part.slots);
    requireRoom(`a whole table of ${part.slots} slots`, this.worstProgramBytes, limits);
    const { everyPair: rate, flows } = settings;
    const listed = new Set(flows.map(({ input, output }) => input * ports + output));
    const others = Array.from({ length: ports * ports }, (_, pair) => pair).flatMap((pair) =>
      rate === undefined || listed.has(pair)
        ? []
        : { input: Math.floor(pair / ports), output: pair % ports, rate },
    );
    this.configured = [...flows, ...others].map((flow) => this.toReservation(flow));
    this.book = new Reservations(ports, part.slots, this.configured, { method: settings.method });
    this.target = this.retarget();
    this.commands = this.defineCommands();
  }

  get info(): Stage['info'] {
    return { method: this.settings.method, tableSlots: this.part.slots, reservations: this.book.size };
  }

  decide({ tables }: StageInput): Decision {
    const { hash, rows, grants } = this.target;
    const base = this.baseOf(tables);
    const slots = base === rows ? [] : base ? changedSlots(base, rows) : [...rows.keys()];
    return {
      sections: [this.codec.pack({ hash, rows: new Map(slots.map((slot) => [slot, rows[slot]])) })],
      grants,
      figures: { reservations: this.book.size, patchedSlots: slots.length },
    };
  }

  check({ sections }: Decision, { tables }: StageInput): string[] {
    const patch = this.codec.unpack(sections);
    if (patch?.rows.size === 0 && patch.hash === this.checkedHash && patch.hash === tables['table-hash']?.[0])
      return [];
    const rows = patch && this.codec.apply(this.baseOf(tables) ?? this.codec.empty(), patch);
    if (!rows) return ['the patch does not lead to the table that it names'];
    const violations = checkTable(rows, this.book.rates());
    for (const { input, output, burstCells = 1, maxDelaySlots } of this.book.list()) {
      if (maxDelaySlots !== undefined && longestWait(rows, input, output, burstCells) > maxDelaySlots)
        violations.push(`input ${input} could wait more than ${maxDelaySlots} slots for output ${output}`);
    }
    if (violations.length === 0) this.checkedHash = patch.hash;
    return violations;
  }

  view(): unknown {
    return { matchings: this.target.rows, flows: this.described() };
  }

  save(): z.input<typeof savedSchema> {
    return { version: 1, configured: this.configured, flows: this.book.list(), table: this.book.rows() };
  }

  /** Commanded reservations stand, but for the pairs whose configuration has changed since. */
  restore(saved: unknown): void {
    const { table, ...stored } = parseProblem(savedSchema, saved);
    const { ports } = this.geometry;
    const termsOf = (flow: Reservation): unknown[] => [flow.cells, flow.burstCells, flow.maxDelaySlots];
    const { flows, wasEdited } = flowsAfterEdits(stored, this.configured, termsOf);
    if (table.length !== this.part.slots || table[0].length !== ports)
      throw new UnmetError(
        `it is for a table of ${table.length} slots and ${table.at(0)?.length ?? 0} ports`,
      );
    const options = { method: this.settings.method, rows: wasEdited ? undefined : table };
    this.book = new Reservations(ports, this.part.slots, flows, options);
    this.target = this.retarget();
  }

  private defineCommands(): Command[] {
    const reserve = defineCommand({
      name: 'reserve',
      summary: "set a pair's rate, if both ports have room and every delay limit still holds",
      arguments: FLOW,
      run: (flow) => {
        const { changedSlots: changed, isRebuilt } = this.withUnit(() =>
          this.book.reserve(this.toReservation(flow)),
        );
        this.target = this.retarget();
        return {
          ...this.described().find(({ input, output }) => input === flow.input && output === flow.output),
          changedSlots: changed,
          isRebuilt,
        };
      },
    });
    const release = defineCommand({
      name: 'release',
      summary: "give up a pair's reservation",
      arguments: { input: port, output: port },
      run: ({ input, output }) => {
        const { changedSlots: changed } = this.book.release(input, output);
        this.target = this.retarget();
        return { changedSlots: changed };
      },
    });
    const list = defineCommand({
      name: 'reservations',
      summary: 'every reservation, with its delay bound',
      arguments: {},
      changes: false,
      run: () => this.described(),
    });
    return [reserve, release, list];
  }

  /** Refusals count in cells and slots, and operators in shares and microseconds. */
  private withUnit<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new UnmetError(
        `${messageOf(error)} (a cell is a rate of ${this.rateOf(1)}, and a slot ${this.microseconds(1)} us)`,
      );
    }
  }

  private toReservation({ input, output, rate, burstCells = 1, maxDelayMicroseconds }: Flow): Reservation {
    const { frameSlots, lineCells, frameNanoseconds } = this.geometry;
    const cells = Math.ceil(
      ceilTimes(this.part.slots * lineCells, requireRatio('the rate', rate)) / frameSlots,
    );
    if (maxDelayMicroseconds === undefined) return { input, output, cells, burstCells };
    return {
      input,
      output,
      cells,
      burstCells,
      maxDelaySlots: Math.floor((1000 * maxDelayMicroseconds * frameSlots) / frameNanoseconds + 1e-9),
    };
  }

  private described(): (Reservation & Record<string, unknown>)[] {
    return this.book.list().map((flow) => ({
      ...flow,
      rate: this.rateOf(flow.cells),
      delayBoundMicroseconds: this.microseconds(flow.delayBoundSlots),
    }));
  }

  private rateOf(cells: number): string {
    const { numerator, denominator } = ratio(
      cells * this.geometry.frameSlots,
      this.part.slots * this.geometry.lineCells,
    );
    return `${numerator}/${denominator}`;
  }

  private microseconds(slots: number): number {
    return Math.ceil((slots * this.geometry.frameNanoseconds) / this.geometry.frameSlots) / 1000;
  }

  private baseOf(tables: StageInput['tables']): Rows | undefined {
    return this.known.get(tables['table-hash']?.[0] ?? -1);
  }

  private retarget(): ReservationStage['target'] {
    const { known, codec } = this;
    const rows = this.book.rows();
    const hash = codec.hashOf(rows);
    known.delete(hash);
    known.set(hash, rows);
    for (const old of [...known.keys()].slice(0, -TABLES_REMEMBERED)) known.delete(old);
    const configurations = rows.map((outputs) => ({ slots: 1, outputs }));
    return {
      hash,
      rows,
      grants: {
        planes: [{ configurations }],
        cycleSlots: rows.length,
      },
    };
  }
}
