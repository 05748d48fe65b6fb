import { checkTable } from '../../kernels/checker-slot-table.js';
import { InputError, requireInteger, UnmetError } from '../../kernels/errors.js';
import { delayBound, MAX_TABLE_SLOTS, SlotTable } from '../../kernels/slot-table.js';
import type { TableMethod } from './part.js';
import { frameRates } from './policies/bvn-framed.js';
import { coverGreedily } from './policies/bvn-greedy.js';
import { portLoads, portName } from './policies/bvn.js';

export interface Reservation {
  input: number;
  output: number;
  /** In each cycle of the table. */
  cells: number;
  /** The most cells that the flow sends at once, beyond its rate. Default 1. */
  burstCells?: number | undefined;
  /** If given, no change is admitted that would take the flow's delay bound above this. */
  maxDelaySlots?: number | undefined;
}

export interface Admission {
  /** The longest that a conforming cell of the flow waits, while this table stands. Null after a release. */
  delayBoundSlots: number | null;
  /** The table's slots that differ from before. */
  changedSlots: number[];
  /** Whether the table was made afresh, as it is when a patch would break a delay limit. */
  isRebuilt: boolean;
}

const MOST_ENTRIES = 2 ** 18;

export interface TableOptions {
  method?: TableMethod | undefined;
  /** A table to go on from, which must have the flows' counts. */
  rows?: readonly ArrayLike<number>[] | undefined;
}

export function requireTableSize(ports: number, slots: number): void {
  requireInteger("a slot table's ports", ports, 1, 256);
  requireInteger(
    `the slots of a table for ${ports} ports`,
    slots,
    1,
    Math.min(MAX_TABLE_SLOTS, Math.floor(MOST_ENTRIES / ports)),
  );
}

/** Rate reservations on a crossbar, with the slot table that honours them. A refusal changes nothing. */
export class Reservations {
  private flows = new Map<number, Reservation>();
  private table: SlotTable;
  private readonly isGreedy: boolean;

  constructor(
    readonly ports: number,
    readonly slots: number,
    flows: readonly Reservation[] = [],
    { method, rows }: TableOptions = {},
  ) {
    requireTableSize(ports, slots);
    this.isGreedy = method === 'bvn-greedy';
    for (const flow of flows) {
      if (this.flows.has(this.pairOf(flow))) throw new InputError(`${nameOf(flow)} is listed twice`);
      this.flows.set(this.pairOf(flow), validated(flow));
    }
    if (rows && rows.length !== slots)
      throw new InputError(`the table has ${rows.length} slots, not ${slots}`);
    for (const violation of rows ? checkTable(rows, this.rates()) : [])
      throw new InputError(`the table does not suit the flows: ${violation}`);
    this.table = rows ? SlotTable.of(rows) : this.built(this.flows);
    const broken = this.brokenPromise(this.flows, this.table);
    if (broken !== undefined) throw new UnmetError(broken);
  }

  get size(): number {
    return this.flows.size;
  }

  /** The output of each input in each slot, or -1. */
  rows(): number[][] {
    return this.table.rows();
  }

  rates(): number[][] {
    return this.ratesOf(this.flows);
  }

  list(): (Reservation & { delayBoundSlots: number })[] {
    return [...this.flows]
      .sort(([a], [b]) => a - b)
      .map(([, flow]) => ({ ...flow, delayBoundSlots: this.boundOf(flow, this.table) }));
  }

  /** Sets a pair's reservation, whatever it was. Each cell that this adds changes two slots at most. */
  reserve(given: Reservation): Admission {
    const flow = validated(given);
    const flows = new Map(this.flows).set(this.pairOf(flow), flow);
    this.requireRoom(flow, flows);
    const before = this.table.rows();
    let table = this.patched(before, flow);
    const isRebuilt = this.isGreedy || this.brokenPromise(flows, table) !== undefined;
    if (isRebuilt) table = this.built(flows);
    const broken = this.brokenPromise(flows, table);
    if (broken !== undefined) throw new UnmetError(broken);
    [this.flows, this.table] = [flows, table];
    return {
      delayBoundSlots: this.boundOf(flow, table),
      changedSlots: changedSlots(before, table.rows()),
      isRebuilt,
    };
  }

  release(input: number, output: number): Admission {
    if (!this.flows.delete(this.pairOf({ input, output })))
      throw new InputError(`${nameOf({ input, output })} has no reservation`);
    const slots = this.table.slotsOf(input, output);
    for (const slot of slots) this.table.clear(slot, input);
    return { delayBoundSlots: null, changedSlots: slots, isRebuilt: false };
  }

  private built(flows: Map<number, Reservation>): SlotTable {
    const rates = this.ratesOf(flows);
    return frameRates(rates, this.slots, this.isGreedy ? coverGreedily(rates) : undefined);
  }

  /** Takes cells from where the pair's slots are closest together, and adds them where they are furthest apart. */
  private patched(rows: number[][], { input, output, cells }: Reservation): SlotTable {
    const { slots } = this;
    const table = SlotTable.of(rows);
    const had = table.slotsOf(input, output).length;
    for (let count = had; count !== cells; count += Math.sign(cells - count)) {
      const own = table.slotsOf(input, output);
      const gaps = own.map((slot, turn) => ((own[(turn + 1) % count] - slot + slots - 1) % slots) + 1);
      if (count > cells) table.clear(own[gaps.indexOf(Math.min(...gaps))], input);
      else if (count === 0) table.add(input, output);
      else {
        const widest = gaps.indexOf(Math.max(...gaps));
        const step = had === 0 ? Math.floor(gaps[widest] / (cells - count + 1)) : gaps[widest] >> 1;
        table.add(input, output, own[widest] + Math.max(1, step));
      }
    }
    return table;
  }

  private requireRoom(flow: Reservation, flows: Map<number, Reservation>): void {
    const { ports, slots } = this;
    const loads = portLoads(this.ratesOf(flows));
    const line = loads[flow.input] >= loads[ports + flow.output] ? flow.input : ports + flow.output;
    if (loads[line] <= slots) return;
    throw new UnmetError(
      `${portName(line, ports)} would be overbooked, with ${loads[line]} cells in a table of ${slots} slots; ` +
        `the most that ${nameOf(flow)} can have is ${flow.cells - (loads[line] - slots)}`,
    );
  }

  private brokenPromise(flows: Map<number, Reservation>, table: SlotTable): string | undefined {
    const late = [...flows.values()].find(
      (flow) => flow.maxDelaySlots !== undefined && this.boundOf(flow, table) > flow.maxDelaySlots,
    );
    return (
      late &&
      `${nameOf(late)} could wait ${this.boundOf(late, table)} slots, past its limit of ${late.maxDelaySlots ?? ''}`
    );
  }

  private boundOf({ input, output, burstCells = 1 }: Reservation, table: SlotTable): number {
    return delayBound(table.slotsOf(input, output), this.slots, burstCells);
  }

  private ratesOf(flows: Map<number, Reservation>): number[][] {
    const { ports } = this;
    return Array.from({ length: ports }, (_, input) =>
      Array.from({ length: ports }, (_each, output) => flows.get(input * ports + output)?.cells ?? 0),
    );
  }

  private pairOf({ input, output }: Pick<Reservation, 'input' | 'output'>): number {
    const { ports } = this;
    return (
      requireInteger('the input', input, 0, ports - 1) * ports +
      requireInteger('the output', output, 0, ports - 1)
    );
  }
}

function validated({ input, output, cells, burstCells = 1, maxDelaySlots }: Reservation): Reservation {
  requireInteger('cells', cells, 1, 2 ** 30);
  requireInteger('burstCells', burstCells, 1, 2 ** 24);
  if (maxDelaySlots === undefined) return { input, output, cells, burstCells };
  return {
    input,
    output,
    cells,
    burstCells,
    maxDelaySlots: requireInteger('maxDelaySlots', maxDelaySlots, 0, 2 ** 40),
  };
}

function nameOf({ input, output }: Pick<Reservation, 'input' | 'output'>): string {
  return `the flow from input ${input} to output ${output}`;
}

export function changedSlots(
  before: readonly (readonly number[])[],
  after: readonly (readonly number[])[],
): number[] {
  return after.flatMap((outputs, slot) =>
    outputs.some((output, input) => output !== before[slot][input]) ? slot : [],
  );
}
