import { setTimeout as sleep } from 'node:timers/promises';
import { PING } from '#dist/hil/probe.js';
import { must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { levelsOf } from './support/delivery.js';
import { someProgram } from './support/programs.js';

const WATCHED_FRAMES = 12;
const CLOCK_TOLERANCE = 0.02;

export const REPORTS: Scenario[] = [
  {
    id: 'reports/counters',
    rule: 'Every frame is reported, with counters that only rise and that account for every cell.',
    async run(probe) {
      const { ports, circuit } = probe.board.geometry;
      const first = await probe.run(someProgram(probe.board), await probe.farFrame());
      let before = (await probe.reportOf(first)).status;
      for (let frame = first + 1; frame <= first + WATCHED_FRAMES; frame++) {
        const report = await probe.reportOf(frame);
        const { cells, fallbackFrames } = report.status;
        mustBe('delivered + dropped + queued', cells.delivered + cells.dropped + cells.queued, cells.offered);
        for (const name of ['offered', 'delivered', 'dropped'] as const)
          must(
            cells[name] >= before.cells[name],
            `its count of cells ${name} fell from ${before.cells[name]} to ${cells[name]}`,
          );
        mustBe(
          'its count of fallback frames',
          fallbackFrames,
          before.fallbackFrames + Number(before.programCrc === undefined),
        );
        before = report.status;
        if (!circuit) continue;
        mustBe('the length of its QUEUE_CELLS', levelsOf(report).length, ports ** 2);
        mustBe(
          'the sum of its QUEUE_CELLS',
          levelsOf(report).reduce((total, level) => total + BigInt(level), 0n),
          cells.queued,
        );
      }
    },
  },
  {
    id: 'reports/clock',
    rule: `Frames have the length that the Welcome states, to within ${100 * CLOCK_TOLERANCE}%.`,
    async run(probe) {
      async function stamp(): Promise<{ sentMs: number; receivedMs: number; boardMs: number }> {
        const sentMs = performance.now();
        const { frame, slot } = await probe.ask(PING);
        const boardMs = (frame + slot / probe.board.geometry.frameSlots) * probe.frameMs;
        return { sentMs, receivedMs: performance.now(), boardMs };
      }
      const first = await stamp();
      await sleep(1000);
      const second = await stamp();
      // The bounds come from the round trips, so a slow host widens them and cannot fail the board.
      const [least, most] = [second.sentMs - first.receivedMs, second.receivedMs - first.sentMs];
      const counted = second.boardMs - first.boardMs;
      must(
        counted > (1 - CLOCK_TOLERANCE) * least && counted < (1 + CLOCK_TOLERANCE) * most,
        `it counted ${counted.toFixed(1)} ms while ${least.toFixed(1)} to ${most.toFixed(1)} passed`,
      );
    },
  },
];
