import { sum } from '../../../../kernels/arrays.js';

/** The frames that a queue's habit remembers, and that the fit of all queues does. */
const HABIT_FRAMES = 32;
const FIT_FRAMES = 64;
/** Traffic that has never changed still may. */
const MOST_PERSISTENCE = 0.98;
const FIRST_PERSISTENCE = 0.7;
/** A change by less than this share of the rate is jitter, and not a new rate. */
const JITTER_LIMIT = 0.5;
const JITTER_FRAMES = 4;
/** Keeps an idle queue's averages from fading into subnormal numbers, which are very slow. */
const TINY = 1e-9;
const [XX, XH, HH, XY, HY] = [0, 1, 2, 3, 4];

/**
 * Learns what each queue will receive. Either its last rate goes on, give or take some jitter, or a new rate is drawn
 * from what is usual for it. That lies between the queue's own habit and the gravity model, which spreads each
 * input's traffic as all traffic is spread. One least-squares fit over all queues says how far to trust each.
 */
export class ArrivalModel {
  /** The last rate, in cells a frame. */
  readonly last: Float64Array;
  /** How far the rate strays from one frame to the next while it goes on. */
  readonly jitter: Float64Array;
  /** The mean and the variance of a new rate. */
  readonly usual: Float64Array;
  readonly variance: Float64Array;
  /** The chance that a rate goes on for one more frame. */
  persistence = MOST_PERSISTENCE;
  private habitShare = 1;
  private samples = 0;
  private readonly habit: Float64Array;
  private readonly habitSquare: Float64Array;
  private readonly gravity: Float64Array;
  private readonly lineHabit: Float64Array;
  /** Sums of products of x = last − habit, h = habit − gravity and y = next − gravity. */
  private readonly sums = new Float64Array(5);

  constructor(private readonly ports: number) {
    const table = (): Float64Array => new Float64Array(ports * ports);
    [this.last, this.jitter, this.usual, this.variance] = [table(), table(), table(), table()];
    [this.habit, this.habitSquare, this.gravity] = [table(), table(), table()];
    this.lineHabit = new Float64Array(2 * ports);
  }

  /** A full queue may have turned cells away, so what it accepted is only a lower bound. */
  observe(accepted: Float64Array, isFull: Uint8Array): void {
    if (this.samples === 0 && !accepted.some((cells) => cells > 0)) return;
    this.learn(accepted, isFull);
    // One frame says nothing of how long its rates will last.
    if (this.samples === 1) [this.persistence, this.habitShare] = [FIRST_PERSISTENCE, 0];
    else this.fit();
    this.describeUsual();
  }

  private learn(accepted: Float64Array, isFull: Uint8Array): void {
    const { last, jitter, habit, habitSquare, gravity, sums } = this;
    const gain = 1 / Math.min(++this.samples, HABIT_FRAMES);
    for (let index = 0; index < sums.length; index++) sums[index] *= 1 - 1 / FIT_FRAMES;
    for (let queue = 0; queue < last.length; queue++) {
      const cells = isFull[queue] ? Math.max(accepted[queue], last[queue]) : accepted[queue];
      const x = last[queue] - habit[queue];
      const h = habit[queue] - gravity[queue];
      const change = Math.abs(cells - last[queue]);
      // A steady rate, rounded to whole cells, goes up and down by one. That must not count as a change.
      const y = (change > 1 ? cells : last[queue]) - gravity[queue];
      sums[XX] += x * x;
      sums[XH] += x * h;
      sums[HH] += h * h;
      sums[XY] += x * y;
      sums[HY] += h * y;
      if (change <= JITTER_LIMIT * last[queue])
        jitter[queue] += (change + TINY - jitter[queue]) / JITTER_FRAMES;
      habit[queue] += gain * (cells + TINY - habit[queue]);
      habitSquare[queue] += gain * (cells * cells + TINY * TINY - habitSquare[queue]);
      last[queue] = cells;
    }
  }

  private fit(): void {
    const [xx, xh, hh, xy, hy] = this.sums;
    // With no evidence the fit leans to steady traffic.
    const lean = 1e-4 * (xx + hh) + this.last.length * FIT_FRAMES;
    const determinant = (xx + lean) * (hh + lean) - xh * xh;
    const onLast = ((xy + lean) * (hh + lean) - (hy + lean) * xh) / determinant;
    const onHabit = ((hy + lean) * (xx + lean) - (xy + lean) * xh) / determinant;
    this.persistence = Math.max(0, Math.min(MOST_PERSISTENCE, onLast, onHabit));
    this.habitShare = Math.max(0, Math.min(1, (onHabit - this.persistence) / (1 - this.persistence)));
  }

  private describeUsual(): void {
    const { ports, habit, habitSquare, gravity, usual, variance, habitShare } = this;
    const lineHabit = this.lineHabit.fill(0);
    for (let input = 0, queue = 0; input < ports; input++) {
      for (let output = 0; output < ports; output++, queue++) {
        lineHabit[input] += habit[queue];
        lineHabit[ports + output] += habit[queue];
      }
    }
    const total = sum(habit);
    const perTotal = total > 0 ? 1 / total : 0;
    const typicalFlow = sum(habitSquare) * perTotal;
    for (let input = 0, queue = 0; input < ports; input++) {
      for (let output = 0; output < ports; output++, queue++) {
        const spread = (gravity[queue] = lineHabit[input] * lineHabit[ports + output] * perTotal);
        const mean = (usual[queue] = habitShare * habit[queue] + (1 - habitShare) * spread);
        const square = habitShare * habitSquare[queue] + (1 - habitShare) * spread * typicalFlow;
        variance[queue] = Math.max(0, square - mean * mean);
      }
    }
  }
}
