import { decayOf, ExpectedCells } from '../../../../kernels/expected-cells.js';
import type { FrameToPlan, LoopContext } from '../policy.js';
import { ArrivalModel } from './arrival-model.js';
import { Urgency } from './urgency.js';

const GOES_ON = 0;
const CHANGES = 1;
/** Any pair may start to send. This is the chance allowed for it, of an even share of its line. */
const SURPRISE = 1e-3;

/** Rolls the queues forward to the frame being planned, and says what a slot will be worth to each. */
export class Outlook {
  readonly worth: ExpectedCells;
  /** The chance that the last rates go on until the frame. */
  trust = 1;
  /** The cells in each queue as the frame begins, if they do. */
  readonly steady: Float64Array;
  /** The mean and variance of those cells if the rates change. */
  private readonly mean: Float64Array;
  private readonly variance: Float64Array;
  /** What is left if no more cells come. */
  private readonly least: Float64Array;
  private readonly expected: Float64Array;
  private readonly rate: Float64Array;
  private readonly model: ArrivalModel;
  private readonly urgency: Urgency;
  private readonly fullCells: number;
  private samples = 0;

  constructor(private readonly context: LoopContext) {
    const { board } = context;
    const table = (): Float64Array => new Float64Array(board.ports ** 2);
    [this.steady, this.mean, this.variance] = [table(), table(), table()];
    [this.least, this.expected, this.rate] = [table(), table(), table()];
    this.worth = new ExpectedCells(board.ports ** 2);
    this.model = new ArrivalModel(board.ports);
    this.urgency = new Urgency(board);
    this.fullCells = context.ledger.queueCells;
  }

  foresee(next: FrameToPlan): void {
    const { ledger } = this.context;
    if (ledger.samples > this.samples) {
      this.samples = ledger.samples;
      this.model.observe(ledger.arrivals, ledger.isFull);
      this.urgency.observe(ledger.arrivals, ledger.levels);
    }
    for (const table of [this.least, this.steady, this.mean]) table.set(ledger.levels);
    this.variance.fill(0);
    for (let before = ledger.frame; before < next.frame; before++) this.pass(ledger.slotsIn(before));
    this.trust = this.model.persistence ** (next.frame - ledger.frame);
    this.appraise();
    if (next.draining.length > 0) this.expectNoMoreAt(next);
    this.worth.clear();
  }

  /** One frame: the fabric serves, and then cells arrive. */
  private pass(slots: Float64Array): void {
    const { least, steady, mean, variance, fullCells } = this;
    const { last, usual, variance: usualVariance } = this.model;
    for (let queue = 0; queue < slots.length; queue++) {
      if (slots[queue] > 0) this.serve(queue, slots[queue]);
      const goingOn = steady[queue] + last[queue];
      const changed = mean[queue] + usual[queue];
      steady[queue] = goingOn < fullCells ? goingOn : Math.max(fullCells, least[queue]);
      mean[queue] = changed < fullCells ? changed : Math.max(fullCells, least[queue]);
      variance[queue] += usualVariance[queue];
    }
  }

  private serve(queue: number, slots: number): void {
    const { least, steady, mean, variance } = this;
    const more = Math.min(mean[queue] - least[queue], Math.sqrt(variance[queue]));
    const beyond = slots - (mean[queue] - more);
    if (beyond <= 0) {
      mean[queue] -= slots;
    } else if (more > 0) {
      const decay = decayOf(more, variance[queue]);
      const thinning = 1 + beyond * decay;
      const left = (mean[queue] = more / (thinning * thinning));
      variance[queue] = Math.max(0, left / decay - left * left);
    } else {
      mean[queue] = variance[queue] = 0;
    }
    least[queue] = Math.max(0, least[queue] - slots);
    steady[queue] = Math.max(0, steady[queue] - slots);
  }

  private appraise(): void {
    const { least, steady, mean, variance, expected, rate, worth, trust } = this;
    const { last, usual, jitter } = this.model;
    const { ports, frameSlots, planes } = this.context.board;
    const perCell = 1 / this.context.unitCells;
    for (let queue = 0; queue < steady.length; queue++) {
      steady[queue] *= perCell;
      expected[queue] = trust * steady[queue] + (1 - trust) * perCell * mean[queue];
      rate[queue] = perCell * (trust * last[queue] + (1 - trust) * usual[queue]);
    }
    const weights = this.urgency.weigh(expected, rate);
    const evenShare = (planes * frameSlots) / ports;
    const surpriseVariance = 2 * SURPRISE * evenShare * evenShare;
    for (let queue = 0; queue < steady.length; queue++) {
      const sure = least[queue] * perCell;
      worth.describe(
        queue,
        GOES_ON,
        weights[queue] * trust,
        sure,
        steady[queue],
        1 + jitter[queue] * perCell,
      );
      worth.describe(
        queue,
        CHANGES,
        weights[queue] * (1 - trust),
        sure,
        mean[queue] * perCell + SURPRISE * evenShare,
        Math.sqrt(variance[queue] * perCell * perCell + surpriseVariance),
      );
    }
  }

  private expectNoMoreAt({ draining, waiting }: FrameToPlan): void {
    const { ports } = this.context.board;
    const cells = waiting.toDense(this.expected);
    for (const port of draining) {
      for (let other = 0; other < ports; other++) {
        for (const queue of [port * ports + other, other * ports + port]) {
          this.steady[queue] = cells[queue];
          this.worth.describe(queue, GOES_ON, this.urgency.weights[queue], cells[queue], cells[queue], 0);
          this.worth.describe(queue, CHANGES, 0, 0, 0, 0);
        }
      }
    }
  }
}
