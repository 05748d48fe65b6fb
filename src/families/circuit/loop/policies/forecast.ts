import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { createScheduler } from '../../planners/planner.js';
import { stretched } from '../../timeline.js';
import { setupOf, type LoopContext, type LoopPolicy } from '../policy.js';

/** Plans the queues as they will be if the last frame's arrivals repeat, and stretches that over the frame. */
export function forecast(context: LoopContext): LoopPolicy {
  const { board, ledger, unitCells } = context;
  const schedule = createScheduler(context.algorithm, setupOf(context));
  const cells = new Float64Array(board.ports ** 2);
  const demand = new SparseMatrix(board.ports);
  return {
    plan({ frame }) {
      ledger.project(frame, cells);
      for (let queue = 0; queue < cells.length; queue++)
        cells[queue] = Math.min(board.queueCells, Math.ceil(cells[queue] / unitCells));
      const planned = schedule(demand.load(cells), ledger.waitedFrames);
      return { ...planned, planes: planned.planes.map((plane) => stretched(plane, board)) };
    },
  };
}
