import { expect, test, vi } from 'vitest';
import { resolveParameters } from '../../parameters.js';
import { sphsdMarbd } from '../../policies/sphsd-marbd.js';
import { Runner } from '../../machine.js';

test('a large buffer prefetches, and ends in the same state as one that does not', () => {
  const parameters = resolveParameters(sphsdMarbd, { queues: 512, drams: 8 });
  const [runner, twin] = [0, 1].map(() => new Runner(sphsdMarbd, parameters));
  const prefetch = vi.spyOn(runner.machine.store.tail.blocks, 'prefetch');
  twin.machine.prefetches = false;
  for (const each of [runner, twin]) expect(each.runChecked(each.pattern('random'), 10_000)).toBeUndefined();
  expect(prefetch.mock.calls.some(([, count]) => count > 0)).toBe(true);
  const saved = twin.state.save();
  expect(runner.state.save().findIndex((word, at) => word !== saved[at])).toBe(-1);
});
