import type { Plane } from '../../../contract/schedule.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';

/** Works out what a schedule leaves of its demand. */
export class Remainder {
  /** Dense, but read only where the demand has entries, so it never needs clearing. */
  private readonly waiting: Float64Array;
  private readonly left: SparseMatrix;

  constructor(private readonly ports: number) {
    this.waiting = new Float64Array(ports * ports);
    this.left = new SparseMatrix(ports);
  }

  /** The result stays valid until the next call. */
  after(demand: SparseMatrix, planes: readonly Plane[]): SparseMatrix {
    const { ports, waiting, left } = this;
    const { count, row, column, value } = demand;
    for (let entry = 0; entry < count; entry++) waiting[row[entry] * ports + column[entry]] = value[entry];
    for (const plane of planes) {
      if ('circuits' in plane) {
        for (const { input, output, slots } of plane.circuits) waiting[input * ports + output] -= slots;
        continue;
      }
      for (const { slots, outputs } of plane.configurations) {
        for (let input = 0; input < ports; input++) {
          if (outputs[input] >= 0) waiting[input * ports + outputs[input]] -= slots;
        }
      }
    }
    left.clear();
    for (let entry = 0; entry < count; entry++) {
      const cells = waiting[row[entry] * ports + column[entry]];
      if (cells > 0) left.push(row[entry], column[entry], cells);
    }
    return left.finish();
  }
}
