import { expect, test } from 'vitest';
import { deliveredFor } from './support/delivery.js';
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

test('a circuit moves one cell a slot, and nothing else moves', async ({ skip }) => {
  const probe = await Probe.open();
  // With no refills pushed, line cards send whole blocks.
  const slots = 7 * (probe.board.geometry.buffer?.blockCells ?? 1);
  const programOf = (input, output) =>
    circuitProgram(probe.board, [onePair(probe.board, input, output, slots)]);
  expect(await deliveredFor(probe, slots, programOf, skip)).toBe(slots);
});

test('the packet switch moves what it is granted', async ({ skip }) => {
  const probe = await Probe.open();
  skip(probe.board.geometry.circuit.packetCells < 5, 'the board has no packet switch');
  const programOf = (input, output) => circuitProgram(probe.board, [], [{ input, output, cells: 5 }]);
  expect(await deliveredFor(probe, 5, programOf, skip)).toBe(5);
});

test('with no program the fallback keeps cells moving', async ({ skip }) => {
  const probe = await Probe.open();
  const { status } = await probe.nextReport();
  skip(status.cells.queued === 0n, 'the board has no traffic');
  const later = await probe.reportOf(status.frame + probe.board.geometry.ports);
  expect(later.status.cells.delivered).toBeGreaterThan(status.cells.delivered);
});
