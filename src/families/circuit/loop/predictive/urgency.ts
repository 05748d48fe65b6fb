import { sum } from '../../../../kernels/arrays.js';
import { greater, lesser } from '../../../../kernels/branchless.js';
import type { CircuitBoard } from '../../part.js';

/** A line is taken to have at least this share of its time to spare, and to catch up within this many frames. */
const LEAST_SPARE = 0.2;
const MOST_FRAMES = 24;
/** Lines lag up to this many times the typical one by chance. Each multiple beyond adds LAG_WEIGHT, up to a limit. */
const USUAL_LAG = 3;
const LAG_WEIGHT = 4;
const MOST_LINE_WEIGHT = 60;
/** What a full queue's cells gain in weight. It sets in steeply: favouring long queues early wastes slots. */
const FULL_WEIGHT = 3;

/**
 * Says what it costs to leave a cell behind, against 1 for an ordinary cell. It costs more on a line that lags the
 * others, so that such a line gets longer configurations, and in a queue that is near overflow. Among such queues
 * the oldest cells go first, which shares an overloaded line evenly.
 */
export class Urgency {
  readonly weights: Float64Array;
  /** The mean age of each queue's cells, in frames. */
  private readonly age: Float64Array;
  private readonly lineCells: Float64Array;
  private readonly lineRate: Float64Array;
  private readonly lineAge: Float64Array;
  private readonly lineWeight: Float64Array;

  constructor(private readonly board: CircuitBoard) {
    const lines = (): Float64Array => new Float64Array(2 * board.ports);
    [this.weights, this.age] = [new Float64Array(board.ports ** 2), new Float64Array(board.ports ** 2)];
    [this.lineCells, this.lineRate, this.lineAge, this.lineWeight] = [lines(), lines(), lines(), lines()];
  }

  observe(arrivals: Float64Array, levels: Float64Array): void {
    const { age } = this;
    for (let queue = 0; queue < age.length; queue++)
      age[queue] =
        levels[queue] > arrivals[queue] ? (age[queue] + 1) * (1 - arrivals[queue] / levels[queue]) : 0;
  }

  /** `cells` is what each queue is expected to hold, and `rate` what it is expected to get in a frame. */
  weigh(cells: Float64Array, rate: Float64Array): Float64Array {
    const { weights, age, lineCells, lineAge, lineWeight } = this;
    const { ports, queueCells } = this.board;
    this.sumLines(cells, rate);
    this.weighLines();
    for (let input = 0, queue = 0; input < ports; input++) {
      for (let output = ports; output < 2 * ports; output++, queue++) {
        const fullness = lesser(1, (cells[queue] + rate[queue]) / queueCells);
        const cubed = fullness * fullness * fullness;
        const peersAge = lineAge[lineCells[input] > lineCells[output] ? input : output];
        const seniority = (2 * (1 + age[queue])) / (2 + age[queue] + peersAge);
        // The greater of the two, since a sum would favour the inputs that overload an output most.
        const forLines = greater(lineWeight[input], lineWeight[output]);
        weights[queue] = forLines * (1 + FULL_WEIGHT * cubed * cubed * seniority);
      }
    }
    return weights;
  }

  private sumLines(cells: Float64Array, rate: Float64Array): void {
    const { age, lineCells, lineRate, lineAge } = this;
    const { ports } = this.board;
    for (const lines of [lineCells, lineRate, lineAge]) lines.fill(0);
    for (let input = 0, queue = 0; input < ports; input++) {
      for (let output = ports; output < 2 * ports; output++, queue++) {
        lineCells[input] += cells[queue];
        lineCells[output] += cells[queue];
        lineRate[input] += rate[queue];
        lineRate[output] += rate[queue];
        lineAge[input] += cells[queue] * age[queue];
        lineAge[output] += cells[queue] * age[queue];
      }
    }
    for (let line = 0; line < 2 * ports; line++) lineAge[line] /= 1 + lineCells[line];
  }

  /** A line's lag is the time that it needs to clear its backlog. Where all lag alike, only throughput helps. */
  private weighLines(): void {
    const { lineCells, lineRate, lineWeight } = this;
    const { planes, frameSlots, packetCells } = this.board;
    const capacity = planes * frameSlots + packetCells;
    let logs = 0;
    for (let line = 0; line < lineWeight.length; line++) {
      const backlog = Math.max(0, lineCells[line] - lineRate[line]);
      const spare = Math.max(LEAST_SPARE * capacity, capacity - lineRate[line]);
      // A cell that is not behind waits half a frame on average.
      lineWeight[line] = 0.5 + Math.min(MOST_FRAMES, backlog / spare);
      logs += lineRate[line] * Math.log(lineWeight[line]);
    }
    const typical = Math.exp(logs / (sum(lineRate) || 1));
    for (let line = 0; line < lineWeight.length; line++) {
      const excess = Math.max(0, lineWeight[line] / typical - USUAL_LAG);
      lineWeight[line] = Math.min(MOST_LINE_WEIGHT, 1 + LAG_WEIGHT * excess);
    }
  }
}
