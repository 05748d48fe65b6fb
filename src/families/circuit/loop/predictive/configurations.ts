import type { Configuration } from '../../../../contract/schedule.js';
import { toList } from '../../../../kernels/arrays.js';
import type { ExpectedCells } from '../../../../kernels/expected-cells.js';
import type { LoopContext } from '../policy.js';
import { Lengths, type Setting } from './lengths.js';
import { Matcher } from './matcher.js';

export type Sequence = { configurations: Configuration[] };

/** A set-up also costs later frames, whose backlog it adds to. So it must pay this much more than its own slots. */
const SETUP_MARGIN = 0.8;
/** A configuration that adds less than this share of the plan's worth is not worth its bytes and its time. */
const LEAST_GAIN = 1e-4;
/** The most configurations that a plane gains or loses in one frame. */
const MOST_TRIALS = 8;
const FRAMES_BETWEEN_SEARCHES = 4;

/** Searches for the configurations of most worth: their matchings, their lengths and their number. */
export class ConfigurationSearch {
  private planes: Setting[][] = [];
  private readonly lengths: Lengths;
  private readonly matcher: Matcher;
  private turn = 0;

  constructor(
    private readonly context: LoopContext,
    private readonly worth: ExpectedCells,
  ) {
    this.lengths = new Lengths(context.board, worth);
    this.matcher = new Matcher(context, worth);
  }

  /** The worth of a slot to one port, where the frame's time runs out. */
  get price(): number {
    return this.lengths.price / this.context.board.ports;
  }

  /** Keeps a schedule's circuits and lengths, and uses only what it leaves: idle ports and spare time. */
  extend(schedule: readonly Sequence[], depth: number): Sequence[] {
    this.load(schedule, ({ slots, outputs }) => ({ outputs, leastSlots: slots, fixed: outputs }));
    for (const setting of this.planes.flat()) if (setting.outputs.includes(-1)) this.rematch(setting);
    return this.finish(depth, MOST_TRIALS);
  }

  /** Takes only the lengths of the last plan, and matches afresh, longest first. Each of `due` is among the result. */
  redraw(last: readonly Sequence[], due: readonly number[][], depth: number): Sequence[] {
    const idle = new Array<number>(this.context.board.ports).fill(-1);
    this.load(last, () => ({ outputs: idle, leastSlots: 1 }));
    this.makeRoomFor(due, depth);
    for (const setting of this.planes.flat().sort((a, b) => b.slots - a.slots)) this.rematch(setting);
    return this.finish(depth, MOST_TRIALS);
  }

  /** For a plan that still suits the traffic. One that `isShort` of it is searched in every frame, others now and then. */
  retouch(last: readonly Sequence[], depth: number, isShort: boolean): Sequence[] {
    this.load(last, ({ outputs }) => ({ outputs, leastSlots: 1 }));
    const isCut = this.planes.some((plane) => plane.length > depth);
    this.makeRoomFor([], depth);
    const turn = this.turn++;
    for (const plane of this.planes) if (plane.length > 0) this.rematch(plane[turn % plane.length]);
    return isShort || isCut || turn % FRAMES_BETWEEN_SEARCHES === 0 ? this.finish(depth, 1) : this.result();
  }

  private load(
    schedule: readonly Sequence[],
    take: (configuration: Configuration) => { outputs: number[]; leastSlots: number; fixed?: number[] },
  ): void {
    this.planes = schedule.map(({ configurations }) =>
      configurations.map((configuration) => {
        const { outputs, leastSlots, fixed } = take(configuration);
        const setting = { outputs: new Int32Array(outputs), slots: 0, leastSlots, fixed, rise: 0, fall: 0 };
        this.lengths.resize(setting, configuration.slots);
        return setting;
      }),
    );
  }

  /** Cuts each plane to the table's depth, and deals the due matchings out over the shortest configurations. */
  private makeRoomFor(due: readonly number[][], depth: number): void {
    const { planes, lengths } = this;
    planes.forEach((plane, index) => {
      const own = due.filter((_, each) => each % planes.length === index);
      plane.sort((a, b) => b.slots - a.slots);
      for (const setting of plane.splice(Math.max(depth, own.length))) lengths.resize(setting, 0);
      while (plane.length < own.length) plane.push(this.blank(1));
      own.forEach((fixed, rank) => (plane[plane.length - 1 - rank].fixed = fixed));
    });
  }

  private finish(depth: number, trials: number): Sequence[] {
    for (const plane of this.planes) {
      this.lengths.balance(plane, 'coarse');
      let dropped = 0;
      while (dropped < trials && this.tryDropping(plane)) dropped++;
      for (let added = 0; dropped === 0 && added < trials && plane.length < depth; added++)
        if (!this.tryAdding(plane)) break;
      this.lengths.balance(plane, 'fine');
    }
    return this.result();
  }

  private result(): Sequence[] {
    return this.planes.map((plane) => ({
      configurations: plane.map(({ slots, outputs }) => ({ slots, outputs: toList(outputs) })),
    }));
  }

  private tryDropping(plane: Setting[]): boolean {
    const { lengths } = this;
    const { reconfigSlots } = this.context.board;
    const rates = plane.map((setting) =>
      setting.fixed ? Infinity : lengths.worthOf(setting) / (setting.slots + reconfigSlots),
    );
    const least = Math.min(...rates);
    if (plane.length < 2 || least === Infinity) return false;
    // Half the bar that it had to pass, so that it does not come and go.
    return this.tryChange(plane, -this.setupCost(LEAST_GAIN / 2), () => {
      lengths.resize(plane.splice(rates.indexOf(least), 1)[0], 0);
    });
  }

  private tryAdding(plane: Setting[]): boolean {
    const { frameSlots, reconfigSlots } = this.context.board;
    const count = plane.length + 1;
    const room = plane.reduce(
      (left, { leastSlots }) => left - leastSlots,
      frameSlots - count * reconfigSlots,
    );
    if (room < 1) return false;
    const even = (frameSlots - count * reconfigSlots) / count;
    const shortest = Math.min(even, ...plane.map(({ slots }) => slots));
    return this.tryChange(plane, plane.length > 0 ? this.setupCost(LEAST_GAIN) : -Infinity, () => {
      plane.push(this.blank(Math.min(room, Math.ceil(Math.max(shortest, even / 4)))));
      this.rematch(plane[count - 1]);
    });
  }

  private setupCost(shareOfWorth: number): number {
    const { reconfigSlots, planes } = this.context.board;
    return SETUP_MARGIN * this.lengths.price * reconfigSlots + (shareOfWorth * this.worth.total) / planes;
  }

  /** Undoes the change unless, with the lengths balanced again, it gains more than `margin`. */
  private tryChange(plane: Setting[], margin: number, change: () => void): boolean {
    const { lengths, worth } = this;
    const [total, before] = [worth.total, new Map(plane.map((setting) => [setting, setting.slots]))];
    change();
    lengths.balance(plane, 'coarse');
    if (worth.total > total + margin) return true;
    for (const setting of new Set([...plane, ...before.keys()]))
      lengths.resize(setting, before.get(setting) ?? 0);
    plane.splice(0, Infinity, ...before.keys());
    return false;
  }

  private blank(slots: number): Setting {
    return {
      outputs: new Int32Array(this.context.board.ports).fill(-1),
      slots,
      leastSlots: 1,
      rise: 0,
      fall: 0,
    };
  }

  private rematch(setting: Setting): void {
    const { slots } = setting;
    this.lengths.resize(setting, 0);
    this.matcher.match(slots, setting.fixed, setting.outputs);
    this.lengths.resize(setting, slots);
  }
}
