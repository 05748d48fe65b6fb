import { expect, test } from 'vitest';
import { Probe } from './support/probe.js';
import { someProgram } from './support/programs.js';

test('every frame is reported, with counters that only rise and that account for every cell', async () => {
  const probe = await Probe.open();
  const first = await probe.withNextFrame(
    async (frame) => (await probe.push(frame, someProgram(probe.board)), frame),
  );
  let before = (await probe.reportOf(first)).status;
  for (let frame = first + 1; frame <= first + 20; frame++) {
    const { status, tables } = await probe.reportOf(frame);
    const { offered, delivered, dropped, queued } = status.cells;
    expect(offered).toBe(delivered + dropped + queued);
    expect(tables['queue-cells']).toHaveLength(probe.board.geometry.ports ** 2);
    expect(tables['queue-cells'].reduce((total, cells) => total + BigInt(cells), 0n)).toBe(queued);
    for (const name of ['offered', 'delivered', 'dropped'])
      expect(status.cells[name]).toBeGreaterThanOrEqual(before.cells[name]);
    expect(status.fallbackFrames - before.fallbackFrames).toBe(before.programCrc === undefined ? 1 : 0);
    before = status;
  }
});

test("the board's clock keeps the frame length that it states", async () => {
  const probe = await Probe.open();
  const { frameSlots, frameNanoseconds } = probe.board.geometry;
  async function stamp() {
    const sentMs = performance.now();
    const { frame, slot } = await probe.ask({ kind: 'ping' });
    return {
      sentMs,
      receivedMs: performance.now(),
      boardMs: ((frame + slot / frameSlots) * frameNanoseconds) / 1e6,
    };
  }
  const first = await stamp();
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const second = await stamp();
  // The bounds come from the round trips, so a slow host widens them and cannot fail the board.
  expect(second.boardMs - first.boardMs).toBeGreaterThan(0.98 * (second.sentMs - first.receivedMs));
  expect(second.boardMs - first.boardMs).toBeLessThan(1.02 * (second.receivedMs - first.sentMs));
});
