import { EXPECTED_CELLS_WASM } from './generated/wasm.js';
import { tableLength, wasmModule, withRoom, type WasmExports } from './wasm-module.js';

interface Kernel extends WasmExports {
  tablesAddress(): number;
  changesAddress(): number;
  addAlong(bytes: number, ports: number, extraSlots: number, step: number): void;
  weigh(bytes: number, extraSlots: number, top: number): void;
}

const WEIGHT = 0;
const SURE = 1;
const MORE = 2;
const DECAY = 3;
const OUTCOME_TABLES = 4;
const SLOTS = 8;
const HELD = 9;
const GAINS = 10;
const EXACT_SLOTS = 11;
const OUTPUTS = 13;
const instantiate = wasmModule(EXPECTED_CELLS_WASM);

/** How many lengths `bend` offers. */
export const BENDS = 4;

/**
 * Slots given to queues whose lengths are uncertain, and their *worth*: the cells expected to cross in them, weighted.
 * A queue has two possible outcomes. In each it holds some cells for sure, and `more` on average in a tail, of which
 * x further slots reach the share 1 − (1 + decay × x)^−2. So each slot is worth no more than the one before it.
 */
export class ExpectedCells {
  /** What each queue has been given. */
  readonly slots: Float64Array;
  /** The worth of it all. */
  total = 0;
  /** Set by `addAlong`: what a step more would then gain, and what a step less would lose. */
  rise = 0;
  fall = 0;
  /** Filled by `weigh`. */
  readonly gains: Int32Array;
  private readonly kernel = instantiate() as Kernel;
  private readonly tables: Float32Array;
  private readonly outputs: Int32Array;
  private readonly changes: Float32Array;
  private readonly stride: number;

  /** There is a queue for each input and output, row by row. */
  constructor(ports: number) {
    const stride = (this.stride = tableLength(ports * ports));
    const address = this.kernel.tablesAddress();
    const addressOf = (table: number): number => address + 4 * table * stride;
    const buffer = withRoom(this.kernel, addressOf(OUTPUTS + 1));
    this.tables = new Float32Array(buffer, address, GAINS * stride);
    this.gains = new Int32Array(buffer, addressOf(GAINS), ports * ports);
    this.slots = new Float64Array(buffer, addressOf(EXACT_SLOTS), ports * ports);
    this.outputs = new Int32Array(buffer, addressOf(OUTPUTS), ports);
    this.changes = new Float32Array(buffer, this.kernel.changesAddress(), 4);
  }

  /** In this outcome, 0 or 1, the queue holds at least `least` cells. Follow with `clear`. */
  describe(
    queue: number,
    outcome: number,
    weight: number,
    least: number,
    mean: number,
    deviation: number,
  ): void {
    const { tables, stride } = this;
    const at = queue + outcome * OUTCOME_TABLES * stride;
    const more = mean - least < deviation ? mean - least : deviation;
    tables[at + WEIGHT * stride] = weight;
    tables[at + SURE * stride] = mean - more;
    tables[at + MORE * stride] = more;
    tables[at + DECAY * stride] = more > 0 ? more / (more * more + deviation * deviation) : 0;
  }

  /** Takes every slot back. */
  clear(): void {
    this.tables.fill(0, SLOTS * this.stride);
    this.slots.fill(0);
    this.total = 0;
  }

  /** What `add` would do to the total. */
  gain(queue: number, slots: number): number {
    return this.worthOf(queue, this.slots[queue] + slots) - this.tables[queue + HELD * this.stride];
  }

  /** A negative number takes slots away. */
  add(queue: number, slots: number): void {
    const { tables, stride } = this;
    const worth = this.worthOf(queue, (tables[queue + SLOTS * stride] = this.slots[queue] += slots));
    this.total += worth - tables[queue + HELD * stride];
    tables[queue + HELD * stride] = worth;
  }

  /** The same for each pair of a matching, in which -1 is an idle input. */
  addAlong(outputs: Int32Array, slots: number, step = 0): void {
    const { changes } = this;
    this.outputs.set(outputs);
    this.kernel.addAlong(4 * this.stride, outputs.length, slots, step);
    this.total += changes[0];
    this.rise = changes[1] - changes[0];
    this.fall = changes[0] - changes[2];
  }

  /** Sets `gains` to what that many slots would gain each queue, scaled so that the largest is `top`. */
  weigh(slots: number, top: number): void {
    this.kernel.weigh(4 * this.stride, slots, top);
  }

  /** Numbers of further slots at which the gain falls off: each outcome's sure cells, and a stretch of its tail. */
  bend(queue: number, index: number): number {
    const { tables, stride } = this;
    const at = queue + (index >> 1) * OUTCOME_TABLES * stride;
    const short = tables[at + SURE * stride] - this.slots[queue];
    const decay = tables[at + DECAY * stride];
    // Far into a tail the stretches grow, so that few of them reach any length.
    const stretch = index & 1 && decay > 0 ? 0.5 / decay + Math.max(0, -short) : 0;
    return Math.ceil(Math.max(0, short) + stretch);
  }

  private worthOf(queue: number, slots: number): number {
    const { tables, stride } = this;
    let worth = 0;
    for (let at = queue; at < SLOTS * stride; at += OUTCOME_TABLES * stride) {
      const excess = slots - tables[at + SURE * stride];
      const beyond = 0.5 * (excess + Math.abs(excess));
      const thinning = 1 + beyond * tables[at + DECAY * stride];
      worth += tables[at] * (slots - beyond + tables[at + MORE * stride] * (1 - 1 / (thinning * thinning)));
    }
    return Math.fround(worth);
  }
}
