import { Missed } from '#dist/hil/endings.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must } from '#dist/hil/scenario.js';
import type { Report } from '#dist/link/report-assembly.js';
import { circuitProgram } from './programs.js';

const MOST_FILLING_FRAMES = 30;

export function levelsOf({ tables }: Report): Uint32Array {
  must(tables['queue-cells'], 'its report had no QUEUE_CELLS table');
  return tables['queue-cells'];
}

/** Keeps the fabric dark until some queue holds `cells`. Returns that queue, and the last report, whose frame is dark. */
export async function fillQueue(probe: Probe, cells: number): Promise<{ queue: number; report: Report }> {
  const dark = circuitProgram(probe.board, []);
  let frame = await probe.freshFrame();
  for (let left = MOST_FILLING_FRAMES; ; left--) {
    const report = await probe.reportOf(await probe.run(dark, frame++));
    const levels = levelsOf(report);
    const queue = levels.reduce((fullest, level, index) => (level > levels[fullest] ? index : fullest), 0);
    if (levels[queue] >= cells) return { queue, report };
    applies(left > 0, `the board's traffic does not bring any queue to ${cells} cells`);
  }
}

export async function deliveredIn(probe: Probe, frame: number): Promise<number> {
  const [before, after] = [await probe.reportOf(frame), await probe.reportOf(frame + 1)];
  return Number(after.status.cells.delivered - before.status.cells.delivered);
}

/** What the frame delivers under a program that is made for a queue of at least `cells`. */
export async function deliveredFor(
  probe: Probe,
  cells: number,
  programFor: (queue: number, report: Report) => Uint8Array,
): Promise<number> {
  const { queue, report } = await fillQueue(probe, cells);
  const frame = await probe.run(programFor(queue, report), report.status.frame + 1);
  const waiting = levelsOf(await probe.reportOf(frame))[queue];
  if (waiting < cells) throw new Missed(`a queue fell to ${waiting} cells while the fabric was dark`);
  return deliveredIn(probe, frame);
}
