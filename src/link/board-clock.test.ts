import { expect, test } from 'vitest';
import { Random } from '../kernels/random.js';
import { BoardClock } from './board-clock.js';

function observeFor(seconds, clock, boardUsAt, startUs = 0) {
  const random = new Random(4);
  const delayUs = () => 300 + random.below(100) + (random.below(3) === 0 ? random.below(30_000) : 0);
  for (let sentUs = startUs; sentUs < startUs + seconds * 1e6; sentUs += 100_000) {
    const stampedUs = sentUs + delayUs();
    clock.observe(sentUs, stampedUs + delayUs(), boardUsAt(stampedUs));
  }
}

test('finds offset and drift although a third of the messages wait in queues', () => {
  const clock = new BoardClock();
  const boardUsAt = (hostUs) => 7e12 + hostUs * (1 + 150e-6);
  observeFor(120, clock, boardUsAt);
  expect(Math.abs(clock.boardUsAt(121e6) - boardUsAt(121e6))).toBeLessThan(200);
  expect(Math.abs(clock.drift * 1e6 - 150)).toBeLessThan(3);
});

test.each([500_000, -500_000])("follows a jump of %i µs in the board's clock", (jumpUs) => {
  const clock = new BoardClock();
  observeFor(30, clock, (hostUs) => hostUs);
  observeFor(2, clock, (hostUs) => hostUs + jumpUs, 30e6);
  expect(Math.abs(clock.boardUsAt(32e6) - 32e6 - jumpUs)).toBeLessThan(2000);
});
