import type { Narrow } from '../../../../contract/limits.js';
import { largest } from '../../../../kernels/arrays.js';
import type { ExpectedCells } from '../../../../kernels/expected-cells.js';
import { FastAssignment, MAX_FAST_WEIGHT } from '../../../../kernels/fast-assignment.js';
import type { LoopContext } from '../policy.js';

/** A fixed connection displaces at most two others, so at MAX_FAST_WEIGHT it always wins. */
const TOP_WEIGHT = MAX_FAST_WEIGHT / 4;
/** Near ties are not searched out, which makes a dense matching several times quicker. */
const TOLERANCE = TOP_WEIGHT / 512;
/** How often a matching is made again without the connections that the fabric blocked. */
const TRIES_IF_BLOCKED = 3;

/** Finds the matching that gains most from a number of slots. */
export class Matcher {
  private readonly assignment: FastAssignment;
  private readonly rows: Int32Array[];
  private readonly trial: Int32Array;
  private readonly weightOfInput: Float64Array;

  constructor(
    private readonly context: LoopContext,
    private readonly worth: ExpectedCells,
  ) {
    const { ports } = context.board;
    this.assignment = new FastAssignment(ports);
    this.rows = Array.from({ length: ports }, (_, input) =>
      worth.gains.subarray(input * ports, (input + 1) * ports),
    );
    this.trial = new Int32Array(ports);
    this.weightOfInput = new Float64Array(ports);
  }

  /** Writes it to `outputs`. It includes every connection of `fixed`, unless the fabric blocks one. */
  match(slots: number, fixed: readonly number[] | undefined, outputs: Int32Array): void {
    const { assignment, worth, rows } = this;
    const { weights, stride } = assignment;
    worth.weigh(slots, TOP_WEIGHT);
    if (stride === rows.length) weights.set(worth.gains);
    else for (let input = 0; input < rows.length; input++) weights.set(rows[input], input * stride);
    fixed?.forEach((output, input) => {
      if (output >= 0) weights[input * stride + output] = MAX_FAST_WEIGHT;
    });
    const narrow = this.context.routing?.narrow;
    if (narrow) {
      this.matchAroundBlocking(narrow, outputs);
      return;
    }
    assignment.solve(fixed ? 0 : TOLERANCE);
    outputs.set(assignment.columnOf);
  }

  /** Starts from the best rotation, since many such fabrics carry those whole. */
  private matchAroundBlocking(narrow: Narrow, outputs: Int32Array): void {
    const { assignment, trial } = this;
    const { weights, stride, columnOf } = assignment;
    let most = this.carry(this.bestRotation(), narrow);
    outputs.set(trial);
    for (let tries = 0; tries < TRIES_IF_BLOCKED; tries++) {
      assignment.solve();
      const carried = this.carry(columnOf, narrow);
      if (carried > most) outputs.set(trial);
      most = Math.max(most, carried);
      trial.forEach((output, input) => {
        if (output < 0) weights[input * stride + columnOf[input]] = 0;
      });
    }
  }

  /** Leaves in `trial` what the fabric carries of a matching, and returns its weight. */
  private carry(matching: Int32Array, narrow: Narrow): number {
    const { trial, weightOfInput } = this;
    const { weights, stride } = this.assignment;
    matching.forEach((output, input) => {
      weightOfInput[input] = weights[input * stride + output];
      trial[input] = weightOfInput[input] > 0 ? output : -1;
    });
    narrow(trial, weightOfInput);
    return trial.reduce((total, output, input) => total + (output < 0 ? 0 : weightOfInput[input]), 0);
  }

  private bestRotation(): Int32Array {
    const { weights, stride } = this.assignment;
    const { ports } = this.context.board;
    const totals = new Float64Array(ports);
    for (let input = 0; input < ports; input++)
      for (let shift = 0; shift < ports; shift++)
        totals[shift] += weights[input * stride + ((input + shift) % ports)];
    const best = totals.indexOf(largest(totals));
    return this.trial.map((_, input) => (input + best) % ports);
  }
}
