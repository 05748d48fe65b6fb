import { expect } from 'vitest';
import { circuitProgram } from './programs.js';

/** Gives the fullest queue `granted` cells and nothing to any other, and returns what the frame delivered. */
export async function deliveredFor(probe, granted, programOf, skip) {
  const { ports } = probe.board.geometry;
  const idle = circuitProgram(probe.board, []);
  await probe.withNextFrame((frame) => probe.push(frame, idle));
  await probe.nextReport();
  for (let tries = 0; tries < 20; tries++) {
    const { tables } = await probe.nextReport();
    const levels = tables['queue-cells'];
    const queue = levels.reduce((fullest, cells, index) => (cells > levels[fullest] ? index : fullest), 0);
    const program = programOf(Math.floor(queue / ports), queue % ports, tables);
    const frame = await probe.withNextFrame(
      async (next) => (expect(await probe.push(next, program)).toBe('ok'), next),
    );
    const [before, after] = [await probe.reportOf(frame), await probe.reportOf(frame + 1)];
    if (before.tables['queue-cells'][queue] >= granted)
      return Number(after.status.cells.delivered - before.status.cells.delivered);
  }
  return skip('the board has no traffic');
}
