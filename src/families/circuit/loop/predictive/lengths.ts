import type { ExpectedCells } from '../../../../kernels/expected-cells.js';
import type { CircuitBoard } from '../../part.js';

/** A configuration while it is searched for. */
export interface Setting {
  readonly outputs: Int32Array;
  slots: number;
  readonly leastSlots: number;
  /** The connections that it must have. */
  fixed?: readonly number[] | undefined;
  /** What one step more would gain, and what one step less would lose. */
  rise: number;
  fall: number;
}

/** The steps in which slots move, as shares of the mean length. */
const STEPS = { coarse: [1 / 4, 1 / 16], fine: [1 / 16, 1 / 64, 1 / 256] };
const MOST_MOVES_EACH = 8;
/** A move must gain this many times what it loses, or rounding could keep slots going round. */
const CLEAR_GAIN = 1.001;

/** Shares a plane's frame among its configurations, and keeps `worth` in step with their lengths. */
export class Lengths {
  /** What one more slot in the frame would have gained at the last `balance`. */
  price = 0;

  constructor(
    private readonly board: CircuitBoard,
    private readonly worth: ExpectedCells,
  ) {}

  /** Fills the frame exactly, moving slots from where they are worth least to where they are worth most. */
  balance(plane: readonly Setting[], precision: keyof typeof STEPS): void {
    if (plane.length === 0) return;
    const dataSlots = this.board.frameSlots - plane.length * this.board.reconfigSlots;
    let room = plane.reduce((left, { slots }) => left - slots, dataSlots);
    let taker = plane[0];
    for (const share of STEPS[precision]) {
      const step = Math.ceil((share * dataSlots) / plane.length);
      for (const setting of plane) this.move(setting, 0, step);
      for (let moves = MOST_MOVES_EACH * plane.length; moves > 0; moves--) {
        let giver = plane[0];
        for (const setting of plane) {
          if (setting.rise > taker.rise) taker = setting;
          if (setting.fall < giver.fall) giver = setting;
        }
        const shouldGive =
          room < 0 ? giver.fall < Infinity : giver !== taker && taker.rise > giver.fall * CLEAR_GAIN;
        if (room >= step) room -= this.move(taker, step, step);
        else if (shouldGive) room -= this.move(giver, -step, step);
        else break;
      }
      this.price = taker.rise / step;
    }
    for (const setting of room > 0 ? [taker] : plane) {
      const slots = Math.max(room, setting.leastSlots - setting.slots);
      this.resize(setting, setting.slots + slots);
      room -= slots;
    }
  }

  /** What would be lost without it. */
  worthOf({ outputs, slots }: Setting): number {
    this.worth.addAlong(outputs, 0, slots);
    return this.worth.fall;
  }

  resize(setting: Setting, slots: number): void {
    if (slots !== setting.slots) this.move(setting, slots - setting.slots, 0);
  }

  private move(setting: Setting, slots: number, step: number): number {
    const { worth } = this;
    worth.addAlong(setting.outputs, slots, step);
    setting.slots += slots;
    setting.rise = worth.rise;
    setting.fall = setting.slots - step >= setting.leastSlots ? worth.fall : Infinity;
    return slots;
  }
}
