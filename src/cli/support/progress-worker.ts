// The thread that draws a Progress.
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { printable } from '../../kernels/text.js';
import { LINE, type ProgressNews } from './progress.js';

const REDRAW_MS = 200;
const BAR_WIDTH = 24;
const QUIET_ON_TERMINAL_MS = 500;
const QUIET_IN_LOG_MS = 3000;
const BETWEEN_LOG_LINES_MS = 30_000;

/** `columns` is 0 unless standard error is a terminal. */
const { line, total, unit, columns } = workerData as {
  line: Int32Array;
  total: number;
  unit: string;
  columns: number;
};
const [startMs, startUsage] = [performance.now(), process.cpuUsage()];
let news: ProgressNews = { done: 0, doing: undefined };
let nextMs = columns > 0 ? QUIET_ON_TERMINAL_MS : QUIET_IN_LOG_MS;

function textAt(elapsedMs: number): string {
  const { done, doing } = news;
  const soFar = `${Math.round(elapsedMs / 1000)} s so far`;
  if (total === 0) return `${unit}, ${soFar}`;
  const count = `${done.toLocaleString('en-US')} of ${total.toLocaleString('en-US')} ${unit}`;
  // Steps that have names are unlike each other, so those done say nothing of the time left.
  if (doing !== undefined) return `${count} done, now ${doing}, ${soFar}`;
  return `${count}, ${done > 0 ? `${Math.ceil((elapsedMs * (total / done - 1)) / 1000)} s left` : soFar}`;
}

function write(text: string, after: number): void {
  const before = Atomics.load(line, 0);
  if (before === LINE.ended || Atomics.compareExchange(line, 0, before, LINE.drawing) !== before) return;
  try {
    writeSync(2, text);
  } finally {
    Atomics.compareExchange(line, 0, LINE.drawing, after);
    Atomics.notify(line, 0);
  }
}

parentPort?.on('message', (latest: ProgressNews) => (news = latest));
setInterval(() => {
  const elapsedMs = performance.now() - startMs;
  if (elapsedMs < nextMs) return;
  const text = printable(textAt(elapsedMs));
  if (columns > 0) {
    const bar =
      total > 0 ? `${'#'.repeat(Math.floor((BAR_WIDTH * news.done) / total)).padEnd(BAR_WIDTH, '.')} ` : '';
    write(`\r${(bar + text).slice(0, columns - 1)}\x1b[K`, LINE.shown);
  } else if (process.cpuUsage(startUsage).user / 1000 >= QUIET_IN_LOG_MS / 2) {
    // Counting processor time keeps a short run on a busy host from writing to a script's log.
    write(`heddle: still working: ${text}\n`, LINE.blank);
    nextMs = elapsedMs + BETWEEN_LOG_LINES_MS;
  }
}, REDRAW_MS);
