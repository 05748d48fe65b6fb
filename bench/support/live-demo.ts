import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DaemonStatus } from '#dist/app/daemon.js';
import type { Stats } from '#dist/controller/controller.js';
import { askDaemon } from '#dist/telemetry/remote.js';
import { boardText, boardWith } from './boards.js';

export interface LiveRun {
  readonly frames: number;
  readonly fallbackFrames: number;
  /** As the start-up ended, and as the run did. */
  readonly first: Stats;
  readonly last: Stats;
  /** Processor time for each frame. */
  readonly cpuUs: { readonly mainThread: number; readonly otherThreads: number; readonly emulator: number };
}

type Demo = ChildProcessByStdio<null, Readable, null>;

/** Runs `heddle demo` on a shipped board, changed by dotted key. Undefined if the daemon refuses it. */
export async function runLive(
  board: string,
  changes: Record<string, unknown>,
  { startUpMs, runMs }: { startUpMs: number; runMs: number },
): Promise<LiveRun | undefined> {
  const { name } = boardWith(board, changes);
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  writeFileSync(join(folder, 'board.yaml'), boardText(board, changes));
  const args = ['demo', '--config', join(folder, 'board.yaml'), '--mqtt-port', '0', '--http-port', '0'];
  const demo = spawn(process.execPath, ['dist/cli/main.js', ...args], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(demo, 'exit');
  try {
    const url = /mqtt:\S+/.exec(String(await Promise.race([once(demo.stdout, 'data'), ended])))?.[0] ?? '';
    const sample = async (): Promise<[Stats, number[]]> => [
      ((await askDaemon({ url }, name, 'status', 5000)) as DaemonStatus).stats,
      cpuUsOf(demo),
    ];
    await sleep(startUpMs);
    if (demo.exitCode !== null) return undefined;
    const [first, cpuBefore] = await sample();
    await sleep(runMs);
    const [last, cpuAfter] = await sample();
    const [frames, fallbackFrames] = ['frames', 'fallbackFrames'].map(
      (name) => Number(last[name]) - Number(first[name]),
    );
    const [mainThread, otherThreads, emulator] = cpuAfter.map((us, index) =>
      Math.round((us - cpuBefore[index]) / frames),
    );
    return { frames, fallbackFrames, first, last, cpuUs: { mainThread, otherThreads, emulator } };
  } finally {
    demo.kill('SIGINT');
    await ended;
    rmSync(folder, { recursive: true });
  }
}

/** From Linux's scheduler statistics. */
function cpuUsOf({ pid = 0 }: Demo): number[] {
  const threadUs = (owner: number, thread: number | string): number =>
    parseInt(readFileSync(`/proc/${owner}/task/${thread}/schedstat`, 'utf8')) / 1000;
  const processUs = (owner: number): number =>
    readdirSync(`/proc/${owner}/task`).reduce((total, thread) => total + threadUs(owner, thread), 0);
  const emulator = parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));
  return [threadUs(pid, pid), processUs(pid) - threadUs(pid, pid), processUs(emulator)];
}
