import { ExpectedCells } from '../../../../kernels/expected-cells.js';
import { QueueForecast } from '../../../../kernels/queue-forecast.js';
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
  private readonly forecast: QueueForecast;
  private readonly expected: Float64Array;
  private readonly rate: Float64Array;
  private readonly model: ArrivalModel;
  private readonly urgency: Urgency;
  private samples = 0;

  constructor(private readonly context: LoopContext) {
    const { board } = context;
    const table = (): Float64Array => new Float64Array(board.ports ** 2);
    [this.steady, this.expected, this.rate] = [table(), table(), table()];
    this.worth = new ExpectedCells(board.ports);
    this.forecast = new QueueForecast(board.ports ** 2, context.ledger.queueCells);
    this.model = new ArrivalModel(board.ports);
    this.urgency = new Urgency(board);
  }

  foresee(next: FrameToPlan): void {
    const { ledger } = this.context;
    if (ledger.samples > this.samples) {
      this.samples = ledger.samples;
      this.model.observe(ledger.arrivals, ledger.isFull);
      this.urgency.observe(ledger.arrivals, ledger.levels);
    }
    this.forecast.begin(ledger.levels, this.model);
    for (let before = ledger.frame; before < next.frame; before++) this.forecast.pass(ledger.slotsIn(before));
    this.trust = this.model.persistence ** (next.frame - ledger.frame);
    this.expect();
    this.appraise(this.urgency.weigh(this.expected, this.rate));
    if (next.draining.length > 0) this.expectNoMoreAt(next);
    this.worth.clear();
  }

  private expect(): void {
    const { steady, expected, rate, trust } = this;
    const { steady: steadyCells, mean } = this.forecast;
    const { last, usual } = this.model;
    const perCell = 1 / this.context.unitCells;
    for (let queue = 0; queue < steady.length; queue++) {
      steady[queue] = perCell * steadyCells[queue];
      expected[queue] = trust * steady[queue] + (1 - trust) * perCell * mean[queue];
      rate[queue] = perCell * (trust * last[queue] + (1 - trust) * usual[queue]);
    }
  }

  private appraise(weights: Float64Array): void {
    const { steady, worth, trust } = this;
    const { least, mean, variance } = this.forecast;
    const { jitter } = this.model;
    const { ports, frameSlots, planes } = this.context.board;
    const perCell = 1 / this.context.unitCells;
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
