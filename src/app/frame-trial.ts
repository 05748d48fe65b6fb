// Runs the loop on one frame length, to see whether a switch carries some traffic with it, and at what delay.
import { judgeBoard } from '../config/geometry.js';
import type { Config } from '../config/schema.js';
import { loadToDrive } from '../families/index.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { replayFile } from '../traffic/arrivals.js';
import { fromMatrices } from '../traffic/traffic-file.js';
import { emulatedBoard } from './emulation.js';
import { Simulation } from './simulation.js';

export interface TrialTraffic {
  /** They are replayed round and round, and scaled together so that the busiest port peaks at `load`. */
  readonly matrices: readonly Float64Array[];
  readonly load: number;
}

export type FrameTrial = { readonly frameMicroseconds: number } & (
  | { readonly verdict: 'refused'; readonly reason: string }
  | {
      readonly verdict: 'carries' | 'loses' | 'falls behind';
      readonly offeredGbps: number;
      readonly deliveredGbps: number;
      readonly lossPercent: number;
      readonly meanDelayMilliseconds: number;
      /** The most that was queued at once, over all ports. */
      readonly peakBacklogBytes: number;
    }
);

const LEAST_FRAMES_IN_LAP = 200;
/** A backlog has settled if one lap adds less than this share of the lap's traffic to it. */
const SETTLED_GROWTH = 0.001;
const MOST_LAPS = 6;

/**
 * Each lap replays the same traffic. Queues take time to fill, so no loss does not mean that the switch keeps up: laps
 * are run until the mean backlog stops growing, and the last one is reported.
 */
export async function tryFrame([config, { matrices, load }]: readonly [
  Config,
  TrialTraffic,
]): Promise<FrameTrial> {
  const { board, control, emulator } = config;
  if (!board) throw new InputError('the configuration has no "board" section to emulate');
  await loadToDrive(board, control);
  const frameMicroseconds = board.frame / 1000;
  const complaint = judgeBoard(board).complaints.at(0);
  if (complaint)
    return {
      frameMicroseconds,
      verdict: 'refused',
      reason: `${complaint.path.join('.')} ${complaint.message}`,
    };

  const { framesPerMatrix } = emulator.traffic;
  const period = matrices.length === 1 ? 1 : matrices.length * framesPerMatrix;
  const lapFrames = period * Math.ceil(LEAST_FRAMES_IN_LAP / period);
  const arrivals = replayFile(
    { name: 'the traffic', ...fromMatrices('matrix', board.ports, matrices) },
    { busiestLineCells: load * emulatedBoard(config).geometry.lineCells, framesPerMatrix },
  );
  const simulation = new Simulation(config, { arrivals });
  try {
    let [before, lap] = [runLap(simulation, lapFrames), runLap(simulation, lapFrames)];
    const hasSettled = (): boolean => lap.meanQueued - before.meanQueued <= SETTLED_GROWTH * lap.offered;
    for (let laps = 2; laps < MOST_LAPS && lap.dropped === 0 && (laps === 2 || !hasSettled()); laps++)
      [before, lap] = [lap, runLap(simulation, lapFrames)];
    const short = (value: number): number => Number(value.toPrecision(6));
    const gbps = (cells: number): number => short((8 * board.cell * cells) / (lapFrames * board.frame));
    const accepted = Math.max(1, lap.offered - lap.dropped);
    return {
      frameMicroseconds,
      verdict: lap.dropped > 0 ? 'loses' : hasSettled() ? 'carries' : 'falls behind',
      offeredGbps: gbps(lap.offered),
      deliveredGbps: gbps(lap.delivered),
      lossPercent: short((100 * lap.dropped) / Math.max(1, lap.offered)),
      meanDelayMilliseconds: short((lap.meanQueued * lapFrames * board.frame) / accepted / 1e6),
      peakBacklogBytes: lap.peakQueued * board.cell,
    };
  } catch (error) {
    if (!(error instanceof UnmetError)) throw error;
    return { frameMicroseconds, verdict: 'refused', reason: error.message };
  } finally {
    simulation.stop();
  }
}

type Lap = Record<'offered' | 'delivered' | 'dropped' | 'meanQueued' | 'peakQueued', number>;

function runLap(simulation: Simulation, frames: number): Lap {
  const count = (name: 'offered' | 'delivered' | 'dropped' | 'queued'): number =>
    Number(simulation.emulator.board?.fabric.queues.counters()[name] ?? 0);
  const [offered, delivered, dropped] = [count('offered'), count('delivered'), count('dropped')];
  let [queuedSum, peakQueued] = [0, 0];
  for (let frame = 0; frame < frames; frame++) {
    simulation.run(1);
    const queued = count('queued');
    queuedSum += queued;
    peakQueued = Math.max(peakQueued, queued);
  }
  return {
    offered: count('offered') - offered,
    delivered: count('delivered') - delivered,
    dropped: count('dropped') - dropped,
    meanQueued: queuedSum / frames,
    peakQueued,
  };
}
