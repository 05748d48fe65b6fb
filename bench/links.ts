import { runLive, type LiveRun } from './support/live-demo.js';
import { heading, percent, startTable, verdict } from './support/report.js';

const START_UP_MS = 4000;
const ON_TIME_SHARE = 0.99;
const TARGET_FRAMES = 20_000;
const LEAST_TRIAL = { frames: 1000, ms: 8000 };

const WINDOW_FRAMES_MS = [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.5, 3, 4, 5, 6, 8, 10, 14];
const SERIAL_FRAMES_MS = [10, 12, 14, 15, 16, 18, 20];

const TIME_COLUMNS = [
  'plan µs',
  'push µs',
  'CPU µs: link and telemetry',
  'planner and other threads',
  'emulator',
];

function timesOf({ last, cpuUs }: LiveRun): number[] {
  return [
    Number(last.planMicroseconds),
    Number(last.pushMicroseconds),
    cpuUs.mainThread,
    cpuUs.otherThreads,
    cpuUs.emulator,
  ];
}

function onTimeShare({ frames, fallbackFrames }: LiveRun): number {
  return 1 - fallbackFrames / frames;
}

function holds(run: LiveRun | undefined): run is LiveRun {
  return (
    run !== undefined &&
    onTimeShare(run) >= ON_TIME_SHARE &&
    run.last.cellsDropped === 0 &&
    run.last.violations === 0
  );
}

export async function benchWindow(seed: number): Promise<void> {
  heading('64 ports and 3 ms frames over the window, with the emulator in its own process');
  const row = startTable(
    'policy',
    'frames',
    'on time',
    'fallback in start-up',
    'cells dropped',
    'violations',
    'mean delay, frames',
    ...TIME_COLUMNS,
    'target',
  );
  for (const policy of ['predictive', 'fair']) {
    const run = await runLive(
      'circuit-window',
      { 'emulator.seed': seed, 'control.circuit.policy': policy },
      { startUpMs: START_UP_MS, runMs: 3 * TARGET_FRAMES },
    );
    if (!run) throw new Error('the daemon refused board-configs/circuit-window.yaml');
    const { first, last } = run;
    const figures = [first.fallbackFrames, last.cellsDropped, last.violations, last.meanDelayFrames].map(
      Number,
    );
    row(policy, run.frames, percent(onTimeShare(run)), ...figures, ...timesOf(run), verdict(holds(run)));
  }
}

/** The window's board with another size. Its set-up stays a thousandth of the frame. */
function windowBoard(ports: number, planes: number, frameMs: number): Record<string, unknown> {
  return {
    'board.ports': ports,
    'board.frame': `${Math.round(1000 * frameMs)}us`,
    'board.speedup': 2.25 / planes,
    'board.circuit.planes': planes,
    'board.circuit.reconfig': `${Math.round(1000 * frameMs)}ns`,
    'board.circuit.tableDepth': 3 * ports,
    'emulator.bankSize': '256KiB',
  };
}

export async function benchShortestFrames(seed: number): Promise<void> {
  heading('The shortest frame that holds 99% on time');
  const row = startTable('link', 'ports', 'planes', 'frame, ms', 'on time', 'next shorter', ...TIME_COLUMNS);
  async function search(
    label: (string | number)[],
    board: string,
    ladder: number[],
    changesFor: (frameMs: number) => Record<string, unknown>,
  ): Promise<void> {
    const runs = new Map<number, LiveRun | undefined>();
    let [failing, holding] = [-1, ladder.length];
    while (holding - failing > 1) {
      const step = (failing + holding) >> 1;
      const runMs = Math.max(LEAST_TRIAL.ms, LEAST_TRIAL.frames * ladder[step]);
      const run = await runLive(
        board,
        { ...changesFor(ladder[step]), 'emulator.seed': seed },
        { startUpMs: START_UP_MS, runMs },
      );
      runs.set(step, run);
      if (holds(run)) holding = step;
      else failing = step;
    }
    const [best, worse] = [runs.get(holding), runs.get(failing)];
    const shorter =
      failing < 0
        ? 'not tried'
        : `${ladder[failing]} ms: ${worse ? percent(onTimeShare(worse), 1) : 'refused'}`;
    if (best) row(...label, ladder[holding], percent(onTimeShare(best)), shorter, ...timesOf(best));
    else row(...label, 'none', '', shorter);
  }
  for (const [ports, planes] of [
    [16, 1],
    [64, 1],
    [100, 8],
  ])
    await search(['window', ports, planes], 'circuit-window', WINDOW_FRAMES_MS, (frameMs) =>
      windowBoard(ports, planes, frameMs),
    );
  await search(['serial, 921,600 baud', 16, 1], 'circuit-16', SERIAL_FRAMES_MS, (frameMs) => ({
    'board.frame': `${frameMs}ms`,
    'board.speedup': 2,
  }));
}
