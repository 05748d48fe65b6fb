import { spawn } from 'node:child_process';
import { fstatSync } from 'node:fs';
import type { Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { isPty } from '../device.js';
import { terminalCalls } from './system-calls.js';

const RELEASE_SCRIPT = fileURLToPath(new URL('../../../dist/link/serial/release.js', import.meta.url));

/** Keeps other programs from opening a port, where the system allows. Call the result just before closing it. */
export function holdExclusively(descriptor: number): () => void {
  const calls = terminalCalls();
  if (!calls) return () => undefined;
  const dismiss = isPty(fstatSync(descriptor)) ? postGuard(descriptor) : () => undefined;
  if (!dismiss) return () => undefined;
  calls.setExclusive(descriptor, true);
  return () => {
    calls.setExclusive(descriptor, false);
    // The guard shares the lock, and may take a moment to go.
    calls.unlock(descriptor);
    dismiss();
  };
}

/**
 * A real port stops being exclusive at its last close. A pty stays so for as long as its other end is open, so a crash
 * would lock everybody out. A shell therefore waits on a pipe, and releases the pty if the pipe ends with no word.
 * Returns what dismisses it, unless it could not be started.
 */
function postGuard(descriptor: number): (() => void) | undefined {
  const guard = spawn(
    '/bin/sh',
    ['-c', 'read word || exec "$@"', 'heddle-guard', process.execPath, RELEASE_SCRIPT],
    {
      // As 0, 1 or 2 the descriptor would be made blocking, for this process too.
      stdio: ['pipe', 'ignore', 'ignore', descriptor],
      detached: true,
    },
  );
  guard.on('error', () => undefined).unref();
  if (guard.pid === undefined) return undefined;
  const pipe = (guard.stdin as Socket).on('error', () => undefined).unref();
  return () => void pipe.end('closed\n');
}
