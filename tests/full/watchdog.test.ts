import { chmodSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createLogger } from '../../src/telemetry/log.js';
import { SystemdNotifier } from '../../src/telemetry/systemd.js';
import { eventually, scratchFile } from '../support/processes.js';

test.each([
  ['READY=1', 'fails', 'exit 1'],
  ['WATCHDOG=1', 'fails', 'exit 1'],
  ['WATCHDOG=1', 'hangs', 'exec sleep 600'],
  ['WATCHDOG=1', 'loses its shell', 'kill $PPID; exit'],
])('the watchdog is still fed after one %s %s', async (message, _, mishap) => {
  const told = scratchFile('told', '');
  const once = `if [ "$1" = ${message} ] && mkdir "$0.done" 2>/dev/null; then ${mishap}; fi`;
  const notify = scratchFile('systemd-notify', `#!/bin/sh\n${once}\necho "$1" >> "$NOTIFY_SOCKET"\n`);
  chmodSync(notify, 0o755);
  vi.stubEnv('PATH', `${dirname(notify)}:${process.env.PATH}`);
  vi.stubEnv('NOTIFY_SOCKET', told);
  vi.stubEnv('WATCHDOG_USEC', '1000000');
  onTestFinished(() => void vi.unstubAllEnvs());
  const lines = [];
  const notifier = new SystemdNotifier(createLogger('info', { write: (line) => lines.push(line) }));
  onTestFinished(() => notifier.stop());
  notifier.ready(() => 0);
  await eventually(() => expect(readFileSync(told, 'utf8')).toMatch(/^(READY=1\n)+(WATCHDOG=1\n){2}/));
  expect(lines[0]).toContain('systemd-notify failed; trying again');
  notifier.stop();
  await eventually(() => expect(readFileSync(told, 'utf8')).toMatch(/STOPPING=1\n$/));
});
