const QUIET_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

/** A line on standard error that follows a long run. It shows only on a terminal, and only once the run is long. */
export class Progress {
  private readonly startMs = performance.now();
  private nextMs = this.startMs + QUIET_MS;
  private isShown = false;

  constructor(
    private readonly total: number,
    private readonly unit: string,
  ) {}

  show(done: number): void {
    const nowMs = performance.now();
    if (!process.stderr.isTTY || nowMs < this.nextMs) return;
    this.nextMs = nowMs + REDRAW_MS;
    this.isShown = true;
    const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / this.total)).padEnd(BAR_WIDTH, '.');
    const left =
      done > 0 ? `, ${Math.ceil(((nowMs - this.startMs) * (this.total / done - 1)) / 1000)} s left` : '';
    const line = `${bar} ${done.toLocaleString('en-US')} of ${this.total.toLocaleString('en-US')} ${this.unit}${left}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  end(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
  }
}
