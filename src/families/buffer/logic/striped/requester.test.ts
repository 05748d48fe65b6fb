import { expect, test, vi } from 'vitest';
import { BufferMachine } from '../../machine.js';
import { resolveParameters } from '../../parameters.js';
import { sphsdMarbd } from '../../policies/sphsd-marbd.js';

test('a large buffer prefetches, and ends in the same state as one that does not', () => {
  const parameters = resolveParameters(sphsdMarbd, { queues: 512, drams: 8 });
  const [machine, twin] = [0, 1].map(() => new BufferMachine(sphsdMarbd, parameters));
  const prefetch = vi.spyOn(machine.logic.store.tail.blocks, 'prefetch');
  twin.logic.prefetches = false;
  for (const each of [machine, twin]) expect(each.runChecked(each.pattern('random'), 10_000)).toBeUndefined();
  expect(prefetch.mock.calls.some(([, count]) => count > 0)).toBe(true);
  const saved = twin.state.save();
  expect(machine.state.save().findIndex((word, at) => word !== saved[at])).toBe(-1);
});
