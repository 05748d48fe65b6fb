import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from '#dist/kernels/arrays.js';
import { boardText } from './support/boards.js';
import { heading, range, startTable, verdict } from './support/report.js';

const HEDDLE = 'dist/cli/main.js';
const STARTS = 31;
const MOST_START_RATIO = 3;
const DAEMON_SECONDS = 180;
const MOST_DAEMON_MB = 130;

export async function benchStart(): Promise<void> {
  heading(`Starting a command, median of ${STARTS} in turn with "node -e 0"`);
  const row = startTable('command', 'ms', 'node -e 0, ms', 'ratio', 'target');
  for (const flag of ['--version', '--help']) {
    const times = range(STARTS).map(() => [runMs(HEDDLE, flag), runMs('-e', '0')]);
    const [own, bare] = [0, 1].map((column) =>
      quantile(
        times.map((pair) => pair[column]),
        0.5,
      ),
    );
    row(
      flag,
      Math.round(own),
      Math.round(bare),
      (own / bare).toFixed(2),
      verdict(own <= MOST_START_RATIO * bare),
    );
  }
  heading(
    `The daemon's resident memory on the demo board, over ${DAEMON_SECONDS} s with /metrics read each second`,
  );
  const { peakMb, lastMb } = await daemonMemory();
  startTable('peak MB', 'at the end, MB', 'target')(peakMb, lastMb, verdict(peakMb < MOST_DAEMON_MB));
}

function runMs(...args: string[]): number {
  const startMs = performance.now();
  spawnSync(process.execPath, args);
  return performance.now() - startMs;
}

async function daemonMemory(): Promise<{ peakMb: number; lastMb: number }> {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  const config = join(folder, 'board.yaml');
  const link = `serial:${join(folder, 'board.tty')}?baud=921600`;
  writeFileSync(config, boardText('line-cards', { link, 'mqtt.port': 0, 'dashboard.port': 0 }));
  const emulator = spawn(process.execPath, [HEDDLE, 'emulate', '--config', config]);
  await once(emulator.stdout, 'data');
  const daemon = spawn(process.execPath, [HEDDLE, 'run', '--config', config]);
  try {
    const page = /http:[^"]+/.exec(String(await once(daemon.stderr, 'data')))?.[0] ?? '';
    for (let second = 0; second < DAEMON_SECONDS; second++) {
      await (await fetch(`${page}metrics`)).text();
      await sleep(1000);
    }
    if (!(await fetch(`${page}healthz`)).ok) throw new Error('the daemon is not driving its board');
    const status = readFileSync(`/proc/${daemon.pid ?? 0}/status`, 'utf8');
    const megabytes = (name: string): number => Math.ceil(1.024e-3 * parseInt(status.split(`${name}:`)[1]));
    return { peakMb: megabytes('VmHWM'), lastMb: megabytes('VmRSS') };
  } finally {
    await Promise.all([daemon, emulator].map((child) => (child.kill('SIGINT'), once(child, 'exit'))));
    rmSync(folder, { recursive: true });
  }
}
