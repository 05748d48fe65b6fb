import { expect, test } from 'vitest';
import { Probe } from './support/probe.js';
import { circuitProgram, onePair } from './support/programs.js';

test('a table that runs past the end of the frame is invalid', async () => {
  const probe = await Probe.open();
  const { frameSlots, circuit } = probe.board.geometry;
  const lasting = (slots) => circuitProgram(probe.board, [onePair(probe.board, 0, 0, slots)]);
  const resultFor = (slots) => probe.withNextFrame((frame) => probe.push(frame, lasting(slots)));
  expect(await resultFor(frameSlots - circuit.reconfigSlots)).toBe('ok');
  expect(await resultFor(frameSlots - circuit.reconfigSlots + 1)).toBe('invalid');
});

test('a table that connects two inputs to one output is invalid', async () => {
  const probe = await Probe.open();
  const clash = onePair(probe.board, 0, 0, 1);
  clash.outputs[1] = 0;
  expect(await probe.withNextFrame((frame) => probe.push(frame, circuitProgram(probe.board, [clash])))).toBe(
    'invalid',
  );
});

/** Gives the fullest queue `granted` cells and nothing to any other, and returns what the frame delivered. */
async function deliveredFor(granted, programOf, skip) {
  const probe = await Probe.open();
  const { ports } = probe.board.geometry;
  const idle = circuitProgram(probe.board, []);
  await probe.withNextFrame((frame) => probe.push(frame, idle));
  await probe.nextReport();
  for (let tries = 0; tries < 20; tries++) {
    const levels = (await probe.nextReport()).tables['queue-cells'];
    const queue = levels.reduce((fullest, cells, index) => (cells > levels[fullest] ? index : fullest), 0);
    const program = programOf(probe.board, Math.floor(queue / ports), queue % ports);
    const frame = await probe.withNextFrame(
      async (next) => (expect(await probe.push(next, program)).toBe('ok'), next),
    );
    const [before, after] = [await probe.reportOf(frame), await probe.reportOf(frame + 1)];
    if (before.tables['queue-cells'][queue] >= granted)
      return Number(after.status.cells.delivered - before.status.cells.delivered);
  }
  return skip('the board has no traffic');
}

test('a circuit moves one cell a slot, and nothing else moves', async ({ skip }) => {
  const programOf = (board, input, output) => circuitProgram(board, [onePair(board, input, output, 7)]);
  expect(await deliveredFor(7, programOf, skip)).toBe(7);
});

test('the packet switch moves what it is granted', async ({ skip }) => {
  const programOf = (board, input, output) => {
    skip(board.geometry.circuit.packetCells < 5, 'the board has no packet switch');
    return circuitProgram(board, [], [{ input, output, cells: 5 }]);
  };
  expect(await deliveredFor(5, programOf, skip)).toBe(5);
});

test('with no program the fallback keeps cells moving', async ({ skip }) => {
  const probe = await Probe.open();
  const { status } = await probe.nextReport();
  skip(status.cells.queued === 0n, 'the board has no traffic');
  const later = await probe.reportOf(status.frame + probe.board.geometry.ports);
  expect(later.status.cells.delivered).toBeGreaterThan(status.cells.delivered);
});
