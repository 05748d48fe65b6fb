import { afterEach, expect, test, vi } from 'vitest';
import { createLogger } from './log.js';

afterEach(() => vi.useRealTimers());

test('a flapping alarm is logged ten times and then once a minute with a count, and hides no other', () => {
  vi.useFakeTimers();
  const lines = [];
  const log = createLogger('info', { write: (line) => lines.push(JSON.parse(line)) });
  for (let count = 0; count < 500; count++) log.warn({ alarm: 'link-down' }, `attempt ${count} failed`);
  log.warn({ alarm: 'fallback' }, 'another');
  expect(lines).toHaveLength(11);
  vi.advanceTimersByTime(60_001);
  log.warn({ alarm: 'link-down' }, 'again');
  expect(lines.at(-1)).toMatchObject({ level: 'warn', msg: 'again', suppressed: 490 });
});
