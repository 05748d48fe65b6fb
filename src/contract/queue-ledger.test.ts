import { expect, test } from 'vitest';
import { QueueLedger } from './queue-ledger.js';

/** One queue that gets 30 cells a frame. The fallback gives it 5 slots. */
function play(programs, reported) {
  const ledger = new QueueLedger({ ports: 1, queueCells: 1000 }, 2, (_, slots) => slots.fill(5));
  let level = 0;
  programs.forEach((slots, frame) => {
    if (slots !== undefined) {
      ledger.open(frame).fill(slots);
      ledger.confirm(frame);
    }
  });
  const pipeline = [...programs.keys()].filter((frame) => programs[frame] !== undefined);
  programs.forEach((slots = 5, frame) => {
    if (reported.includes(frame)) ledger.take(frame, Uint32Array.of(level), pipeline);
    level = Math.max(0, level - slots) + 30;
  });
  return ledger;
}

test.each([
  ['a program that empties the queue', [0, 100, 0], [1, 2]],
  ['one that does not', [0, 10, 0], [1, 2]],
  ['a fallback', [0, undefined, 0], [1, 2]],
  ['lost reports', [0, 10, 100, 0, 0], [1, 4]],
])('arrivals are worked out across %s', (_, programs, reported) => {
  expect(play(programs, reported).arrivals[0]).toBe(30);
});

test('waits, promises and the cells that left are followed', () => {
  const ledger = play([0, 20, 0, 0, 0, 25], [0, 1, 2, 3, 4]);
  expect(ledger.tally).toMatchObject({ frames: 4, waitFrames: 2, carriedCells: Float64Array.of(20, 20) });
  expect([ledger.waitAt(5, 0), ledger.waitAt(6, 0)]).toEqual([3, 0]);
  expect(ledger.unpromised(6, new Float64Array(1))[0]).toBe(100 - 25);
  expect(ledger.project(6, new Float64Array(1))[0]).toBe(100 - 25 + 60);
});
