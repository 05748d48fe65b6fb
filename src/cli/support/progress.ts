import { Worker } from 'node:worker_threads';

const REDRAW_MS = 100;

/** The states of the one shared word, which keeps the drawing thread from writing after `end`. */
export const LINE = { blank: 0, drawing: 1, shown: 2, ended: 3 };

export interface ProgressNews {
  readonly done: number;
  readonly doing: string | undefined;
}

/**
 * Follows a long run on standard error: as a bar on a terminal, and otherwise as a line now and then. A short run shows
 * nothing. A thread of its own does the drawing, so it goes on while one long call keeps this one busy.
 */
export class Progress {
  private readonly line = new Int32Array(new SharedArrayBuffer(4));
  private readonly drawer: Worker;
  private nextMs = 0;

  /** With a `total` of 0 the amount of work is unknown, and `unit` says what is being done. */
  constructor(total: number, unit: string) {
    const { isTTY, columns } = process.stderr;
    const workerData = { line: this.line, total, unit, columns: isTTY ? columns || 80 : 0 };
    this.drawer = new Worker(new URL('./progress-worker.js', import.meta.url), { workerData });
    // The work matters and its progress does not.
    this.drawer.on('error', () => undefined).unref();
  }

  show(done: number, doing?: string): void {
    const nowMs = performance.now();
    if (nowMs < this.nextMs && doing === undefined) return;
    this.nextMs = nowMs + REDRAW_MS;
    this.drawer.postMessage({ done, doing } satisfies ProgressNews);
  }

  end(): void {
    Atomics.wait(this.line, 0, LINE.drawing, 1000);
    if (Atomics.exchange(this.line, 0, LINE.ended) === LINE.shown) process.stderr.write('\r\x1b[K');
    void this.drawer.terminate();
  }
}

/** For work that cannot tell how far it has come. */
export async function working<Result>(doing: string, work: () => Result | Promise<Result>): Promise<Result> {
  const progress = new Progress(0, doing);
  try {
    return await work();
  } finally {
    progress.end();
  }
}
