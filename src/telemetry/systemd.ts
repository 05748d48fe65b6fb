import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Writable } from 'node:stream';
import type { Logger } from './log.js';

/** Node has no datagram sockets for files. One shell relays every message, so the daemon never forks while it runs. */
const RELAY = 'while read -r message; do systemd-notify "$message" || exit 1; done';

/** Readiness and the watchdog of a systemd unit with Type=notify. Outside one it does nothing. */
export class SystemdNotifier {
  private readonly relay: ChildProcessByStdio<Writable, null, null> | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(log: Logger) {
    if (!process.env.NOTIFY_SOCKET) return;
    const complain = (): void => {
      log.error('cannot notify systemd; is systemd-notify on the PATH?');
    };
    this.relay = spawn('/bin/sh', ['-c', RELAY], { stdio: ['pipe', 'ignore', 'inherit'] });
    this.relay.stdin.on('error', () => undefined);
    this.relay.on('error', complain);
    this.relay.on('exit', (status) => {
      if (status) complain();
    });
  }

  /** From now on the watchdog is fed, as long as no plan has taken half of its time. */
  ready(planningBusyMs: () => number): void {
    this.send('READY=1');
    const limitMs = Number(process.env.WATCHDOG_USEC) / 1000;
    if (!this.relay || !(limitMs > 0)) return;
    this.timer = setInterval(() => {
      if (planningBusyMs() < limitMs / 2) this.send('WATCHDOG=1');
    }, limitMs / 4);
  }

  stop(): void {
    clearInterval(this.timer);
    this.send('STOPPING=1');
    this.relay?.stdin.end();
  }

  private send(message: string): void {
    if (this.relay?.stdin.writable) this.relay.stdin.write(`${message}\n`);
  }
}
