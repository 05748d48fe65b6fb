// Builds and starts the example boards of firmware-bridge/.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, mkdirSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const QEMU = ['-machine', 'mps2-an385', '-display', 'none', '-monitor', 'none', '-serial', 'pty', '-kernel'];

const COMMANDS = {
  native: (build) => [join(build, 'native')],
  qemu: (build) => ['qemu-system-arm', ...QEMU, join(build, 'cortex-m.elf')],
  rtl: (build, scratch) => [join(build, 'rtl/board'), join(scratch, 'window')],
};

export const BOARDS = Object.keys(COMMANDS);

export function make(target, { folder = 'firmware-bridge', build = 'build/firmware', variables = [] } = {}) {
  const args = ['--silent', '-C', folder, target, `BUILD=${resolve(build)}`, ...variables];
  // Two tests may want the same target at once.
  mkdirSync(build, { recursive: true });
  return execFileSync('flock', [build, 'make', ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
}

/** Resolves with the board's link once it has printed it. */
export async function startBoard(kind, { args = [], build = 'build/firmware', ...options } = {}) {
  make(kind, { build, ...options });
  const scratch = mkdtempSync(join(tmpdir(), 'heddle-'));
  const [command, ...fixed] = COMMANDS[kind](resolve(build), scratch);
  const child = spawn(command, [...fixed, ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = once(child, 'close').finally(() => rmSync(scratch, { recursive: true }));
  let output = '';
  const link = await new Promise((found, failed) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const [, window, terminal] = /(pcie:.+)\n|(\/dev\/pts\/\d+)\s/.exec((output += text)) ?? [];
        if (window ?? terminal) found(window ?? `serial:${terminal}?baud=921600`);
      });
    }
    ended.then(() => failed(new Error(`${command} ended: ${output}`)), failed);
  });
  // QEMU looks only once a second for a host on a pty that nothing holds open.
  const terminal = /\/dev\/pts\/\d+/.exec(link)?.[0];
  const keeper = terminal && openSync(terminal, constants.O_RDWR | constants.O_NOCTTY);
  if (keeper) void ended.then(() => closeSync(keeper));
  return { link, stop: () => (child.kill(), ended) };
}
