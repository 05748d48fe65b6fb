import { InputError } from '../kernels/errors.js';
import { SparseMatrix } from '../kernels/sparse-matrix.js';
import { busiestPortOf, summariesOf } from './records.js';
import type { TrafficFile } from './traffic-file.js';
import { generateWorkload, type Workload } from './workloads.js';

/** Gives the cells that arrive in each frame, row by row. The array is reused, and the caller may change it. */
export interface Arrivals {
  next(): Float64Array;
}

export interface Pace {
  /** What the busiest line gets in a frame, on average. Need not be whole. */
  readonly busiestLineCells: number;
  readonly framesPerMatrix: number;
}

/** The largest row or column of any of a file's matrices. */
export function peakOf(file: TrafficFile): number {
  let peak = 0;
  for (const summary of summariesOf(file)) peak = Math.max(peak, busiestPortOf(summary));
  if (peak === 0) throw new InputError(`${file.name} holds no traffic to replay`);
  return peak;
}

/** Replays a file round and round. One scale serves it all, so quiet hours stay quiet. */
export function replayFile(
  file: TrafficFile,
  { busiestLineCells, framesPerMatrix }: Pace,
  peak = peakOf(file),
): Arrivals {
  return paced(file.ports, framesPerMatrix, (index) =>
    file.matrix(index % file.records).map((value) => (value * busiestLineCells) / peak),
  );
}

/** Draws a fresh matrix of the workload every so many frames, each scaled to the load. */
export function replayWorkload(workload: Workload, ports: number, seed: number, pace: Pace): Arrivals {
  const matrix = new SparseMatrix(ports);
  const grain = workload === 'perm-sum' ? 1024 : 1_000_000;
  return paced(ports, pace.framesPerMatrix, (index) => {
    const cells = generateWorkload(workload, ports, grain, (Math.imul(seed, 0x9e3779b1) + index) >>> 0);
    const scale = pace.busiestLineCells / matrix.load(cells).largestLineSum;
    return cells.map((value) => value * scale);
  });
}

/** Fractions of a cell add up from frame to frame, so the smallest flow still arrives. */
function paced(ports: number, framesPerMatrix: number, ratesOf: (index: number) => Float64Array): Arrivals {
  const owed = new Float64Array(ports * ports);
  const cells = new Float64Array(ports * ports);
  let rates: Float64Array = owed;
  let frame = 0;
  return {
    next() {
      if (frame % framesPerMatrix === 0) rates = ratesOf(frame / framesPerMatrix);
      frame++;
      for (let queue = 0; queue < cells.length; queue++) {
        cells[queue] = Math.floor((owed[queue] += rates[queue]));
        owed[queue] -= cells[queue];
      }
      return cells;
    },
  };
}
