// The default policy on a board with no speedup: steady, after an overload or a stall, and in real time.
import { existsSync } from 'node:fs';
import { Simulation } from '#dist/app/simulation.js';
import { sum } from '#dist/kernels/arrays.js';
import { sparseSkewed } from '#dist/traffic/workloads.js';
import { boardWith, DATA, withTrafficFiles } from './support/boards.js';
import { runLive } from './support/live-demo.js';
import { heading, percent, range, startTable, verdict } from './support/report.js';

const SECOND_FRAMES = 333;
const SECONDS = 8;
const LOAD = 0.5;
const OVERLOAD = 3;

/** The mean delay in each second. The second second has the overload or the stall. */
function delays(file: string, load: number, setupUs: number, isStalled: boolean): number[] {
  const changes = {
    'board.circuit.reconfig': `${setupUs}us`,
    'emulator.traffic': { file, load, framesPerMatrix: SECOND_FRAMES },
  };
  const simulation = new Simulation(boardWith('optical-32', changes));
  simulation.run(3);
  return range(SECONDS).map((second) => {
    simulation.controller.isPaused = isStalled && second === 1;
    const accepted = (): number => Number(counters().offered - counters().dropped);
    const counters = (): Record<'offered' | 'dropped' | 'queued', bigint> =>
      simulation.emulator.board?.fabric.queues.counters() ?? { offered: 0n, dropped: 0n, queued: 0n };
    const before = accepted();
    const queued = range(SECOND_FRAMES).map(() => (simulation.run(1), Number(counters().queued)));
    return sum(queued) / (accepted() - before);
  });
}

export function benchRecovery(seed: number): Promise<void> {
  heading('Mean delay in frames, second by second, of one steady matrix at half load');
  const matrix = sparseSkewed({ ports: 32, seed });
  return withTrafficFiles((write) => {
    const row = startTable('the second second', 'set-up', ...range(SECONDS, 1).map(String), 'target');
    const steady = write([matrix, matrix]);
    const overloaded = write(
      range(SECONDS).map((second) => matrix.map((cells) => (second === 1 ? OVERLOAD * cells : cells))),
    );
    for (const setupUs of [30, 120]) {
      for (const [name, each] of [
        [`a load of ${LOAD * OVERLOAD}`, delays(overloaded, LOAD * OVERLOAD, setupUs, false)],
        ['no host', delays(steady, LOAD, setupUs, true)],
      ] as const) {
        const isMet = each[0] <= 1.1 && each[SECONDS - 1] <= 1.02 * each[0];
        row(name, percent(setupUs / 3000, 0), ...each.map((delay) => delay.toFixed(2)), verdict(isMet));
      }
    }
  });
}

export async function benchLiveGeant(): Promise<void> {
  heading('GEANT at half load with set-ups of 4%, for 30 s over TCP in real time');
  const file = `${DATA}/hist/geant-train5.hist`;
  if (!existsSync(file)) {
    console.log(`No public data at ${DATA}: set HEDDLE_DATA.`);
    return;
  }
  const row = startTable(
    'frame, ms',
    'frames',
    'fallback',
    'cells dropped',
    'mean delay, frames',
    'plan µs',
    'target',
  );
  for (const times of [1, 2, 4]) {
    const changes = {
      'board.ports': 22,
      'board.frame': `${3 * times}ms`,
      'board.circuit.reconfig': `${120 * times}us`,
      'board.queue': `${100 * times}MB`,
      'emulator.traffic': { file, load: LOAD },
    };
    const run = await runLive('optical-32', changes, { startUpMs: 3000, runMs: 30_000 });
    if (!run) throw new Error('the daemon refused board-configs/optical-32.yaml');
    const { frames, fallbackFrames, last } = run;
    const figures = [last.cellsDropped, last.meanDelayFrames, last.planMicroseconds].map(Number);
    row(
      3 * times,
      frames,
      percent(fallbackFrames / frames),
      ...figures,
      verdict(figures[0] === 0 && last.violations === 0),
    );
  }
}
