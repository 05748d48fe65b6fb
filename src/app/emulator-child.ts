import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Config } from '../config/schema.js';
import { UnmetError } from '../kernels/errors.js';
import type { LinkAddress } from '../link/address.js';

export type ChildAnswer = { address: LinkAddress } | { error: string };

export interface EmulatorChild {
  readonly address: LinkAddress;
  /** Settles with an error when the process has ended, for whatever reason. */
  readonly ended: Promise<Error>;
  stop(): Promise<void>;
}

/** Starts an emulator in a process of its own, on a fresh pty, loopback port or window file. It dies with this one. */
export async function spawnEmulator(config: Config): Promise<EmulatorChild> {
  const child = fork(new URL('./emulator-process.js', import.meta.url), {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const ended = once(child, 'exit').then(() => new UnmetError('the emulator stopped'));
  child.send({ ...config, link: freshLink(config.link, ended) });
  const answer = await Promise.race([
    once(child, 'message').then(([message]) => message as ChildAnswer),
    ended,
  ]);
  const stop = async (): Promise<void> => {
    if (child.connected) child.disconnect();
    await ended;
  };
  if ('address' in answer) return { address: answer.address, ended, stop };
  await stop();
  throw answer instanceof Error ? answer : new UnmetError(answer.error);
}

function freshLink(link: LinkAddress, ended: Promise<unknown>): LinkAddress {
  if (link.kind === 'serial') return { ...link, path: '' };
  if (link.kind === 'tcp') return { kind: 'tcp', host: '127.0.0.1', port: 0 };
  // In memory where there is a place for it, because a page that is being written back to disk stalls its writer.
  const folder = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'heddle-'));
  void ended.then(() => {
    rmSync(folder, { recursive: true, force: true });
  });
  return { kind: 'pcie', path: join(folder, 'window') };
}
