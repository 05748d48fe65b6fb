import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connectAsync } from 'mqtt';
import { expect, onTestFinished, vi } from 'vitest';

export const HEDDLE = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Waits for something that real time will bring. The limit is generous, because it is not what is tested. */
export function eventually(check) {
  return vi.waitFor(check, { timeout: Number(process.env.HEDDLE_PATIENCE_MS ?? 30_000), interval: 20 });
}

/** Starts a program, which is killed when the test ends. */
export function startProgram(command, args, options = {}) {
  const child = spawn(command, args.map(String), options);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  const ended = once(child, 'close').then(([status]) => ({ ...output, status }));
  const stop = (signal = 'SIGINT') => (child.kill(signal), ended);
  onTestFinished(() => stop('SIGKILL'));
  const printed = (pattern) =>
    eventually(
      () =>
        pattern.exec(output.stdout + output.stderr) ??
        expect.fail(`${pattern} is not in ${output.stdout}${output.stderr}`),
    );
  return { child, output, ended, stop, printed };
}

/** Makes a namespace that ends with the test: `-n` for a network, `-m` for mounts. `inside` starts a program there. */
export async function ownNamespace(kind) {
  const holder = startProgram('unshare', ['-r', kind, 'sh', '-c', 'echo ready && exec sleep 900']);
  await holder.printed(/ready/);
  const { pid } = holder.child;
  const inside = (words, options) =>
    startProgram('nsenter', ['-t', pid, '-U', kind, '--preserve-credentials', ...words], options);
  return { pid, inside };
}

export const start = (...args) => startProgram(process.execPath, [HEDDLE, ...args]);
export const heddle = (...args) => start(...args).ended;

export async function heddleJson(...args) {
  const { status, stdout, stderr } = await heddle(...args, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export async function startDemo(...args) {
  const demo = start('demo', '--mqtt-port', 0, '--http-port', 0, ...args);
  const [, dashboard, broker] = await demo.printed(/(http:\S+)\s+broker\s+(\S+)/);
  return { ...demo, dashboard, broker };
}

/** A path in a folder that is removed when the test ends. */
export function scratchFile(name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const portsGiven = new Set();

/** Never the same twice, though the kernel may offer a port again before its taker has bound it. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  if (portsGiven.has(port)) return freePort();
  portsGiven.add(port);
  return port;
}

/** Keeps every message under heddle/<board>/, by the rest of its topic. */
export async function watch(url, board, options = {}) {
  const client = await eventually(() => connectAsync(url, { reconnectPeriod: 200, ...options }, false));
  client.on('error', () => undefined);
  onTestFinished(() => void client.end(true));
  const seen = {};
  client.on('message', (topic, payload) =>
    (seen[topic.split('/').slice(2).join('/')] ??= []).push(payload.toString()),
  );
  await client.subscribeAsync(`heddle/${board}/#`);
  const latest = (name) => JSON.parse(seen[name]?.at(-1) ?? 'null');
  const state = (wanted) => eventually(() => expect(latest('state')).toEqual({ state: wanted }));
  /** Resolves once the board has run this many more programs. */
  async function programs(count = 25) {
    seen.stats = [];
    const before = await eventually(() => latest('stats').programsRun);
    await eventually(() => expect(latest('stats').programsRun).toBeGreaterThanOrEqual(before + count));
    return latest('stats');
  }
  return { client, seen, latest, state, programs };
}
