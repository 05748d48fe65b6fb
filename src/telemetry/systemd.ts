import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import type { Logger } from './log.js';

/** Node has no datagram sockets for files. One shell relays every message, so the daemon need not fork as it runs. */
const RELAY = 'while read -r message; do systemd-notify "$message" </dev/null >/dev/null; echo $?; done';
const NOT_FOUND = '127';
const RETRY_MS = 1000;
const LONGEST_NOTICE_MS = 10_000;

/** Readiness and the watchdog of a systemd unit with Type=notify. Outside one it does nothing. */
export class SystemdNotifier {
  private readonly watchdogMs = Number(process.env.WATCHDOG_USEC) / 1000 || Infinity;
  private relay: ChildProcessByStdio<Writable, Readable, null> | undefined;
  /** Ends the wait for the notice that is under way, with its exit status or what became of it. */
  private settle: ((outcome: string) => void) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isStopped = !process.env.NOTIFY_SOCKET;

  constructor(private readonly log: Logger) {}

  /** From now on the watchdog is fed, as long as no plan has taken half of its time. */
  ready(planningBusyMs: () => number): void {
    const { watchdogMs } = this;
    const feedMs = Math.min(watchdogMs / 4, 3_600_000);
    let isReady = false;
    const step = async (): Promise<void> => {
      const isStuck = isReady && planningBusyMs() >= watchdogMs / 2;
      const isSent = isStuck || (await this.send(isReady ? 'WATCHDOG=1' : 'READY=1'));
      isReady ||= isSent;
      if (this.isStopped || (isReady && watchdogMs === Infinity)) return;
      this.timer = setTimeout(() => void step(), isSent ? feedMs : Math.min(RETRY_MS, feedMs / 4));
    };
    if (!this.isStopped) void step();
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    clearTimeout(this.timer);
    this.settle?.('0');
    (this.relay ?? this.startRelay()).stdin.end('STOPPING=1\n');
  }

  /** A notice that hangs is ended while there is still time for another. */
  private async send(message: string): Promise<boolean> {
    const relay = (this.relay ??= this.startRelay());
    const outcome = await new Promise<string>((resolve) => {
      this.settle = resolve;
      this.timer = setTimeout(
        () => {
          resolve('too slow');
          this.endRelay();
        },
        Math.min(LONGEST_NOTICE_MS, this.watchdogMs / 2),
      );
      relay.stdin.write(`${message}\n`);
    });
    clearTimeout(this.timer);
    if (outcome === NOT_FOUND) this.log.error('cannot notify systemd; is systemd-notify on the PATH?');
    else if (outcome !== '0') this.log.warn({ message, outcome }, 'systemd-notify failed; trying again');
    return outcome === '0';
  }

  private startRelay(): ChildProcessByStdio<Writable, Readable, null> {
    // In a process group of its own, so that it can be ended along with a notice that hangs.
    const relay = spawn('/bin/sh', ['-c', RELAY], { stdio: ['pipe', 'pipe', 'inherit'], detached: true });
    const onEnded = (): void => {
      if (this.relay !== relay) return;
      this.relay = undefined;
      this.settle?.('its shell ended');
    };
    relay.on('error', onEnded).on('exit', onEnded).unref();
    relay.stdin.on('error', () => undefined);
    relay.stdout.on('data', (status: Buffer) => {
      if (this.relay === relay) this.settle?.(status.toString().trim());
    });
    if (relay.stdout instanceof Socket) relay.stdout.unref();
    return relay;
  }

  private endRelay(): void {
    const pid = this.relay?.pid;
    this.relay = undefined;
    try {
      if (pid !== undefined) process.kill(-pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  }
}
