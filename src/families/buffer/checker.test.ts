import { expect, test } from 'vitest';
import { traceBuffer, verifyTrace } from '../../index.js';
import { TraceChecker } from './checker.js';

const RULES = {
  queues: 2,
  blockUnits: 2,
  banks: 1,
  accessSlots: 2,
  separatePorts: false,
  tailUnits: 2,
  headUnits: 2,
  leastLatencySlots: 3,
  mostLatencySlots: 3,
};

// Slot, kind, index and units, all of queue 0: two units go through the DRAM and out.
const SOUND = [
  [0, 'arrival', 0, 2],
  [0, 'store', 0, 2],
  [1, 'write', 0, 2],
  [2, 'request', 0, 1],
  [3, 'request', 0, 1],
  [3, 'read', 0, 2],
  [4, 'land', 0, 2],
  [5, 'deliver', 0, 1],
  [6, 'deliver', 1, 1],
];

function violationOf(events, rules = {}) {
  const checker = new TraceChecker({ ...RULES, ...rules }, { slot: 0, tailUnits: 0, headUnits: 0 });
  for (const [slot, kind, index, units, queue = 0] of events)
    checker.take({ slot, kind, queue, index, units, bank: 0 });
  checker.finish(20);
  return checker.violation;
}

test('a sound trace passes', () => {
  expect(violationOf(SOUND)).toBeUndefined();
});

test.each([
  [6, 'is not answered', SOUND.slice(0, -1), {}],
  [5, 'delivers unit 1 when 0 is next', SOUND.with(7, [5, 'deliver', 1, 1]), {}],
  [6, 'not in the buffer', SOUND.with(8, [6, 'deliver', 0, 1]), { mayReorder: true }],
  [5, 'before any request for it is due', SOUND, { leastLatencySlots: 4, mostLatencySlots: 4 }],
  [3, 'busy until slot 4', SOUND, { accessSlots: 3 }],
  [1, 'not a block of 2', SOUND.with(2, [1, 'write', 0, 1]), {}],
  [3, 'which is in tail', SOUND.toSpliced(2, 1), {}],
  [4, 'which is in DRAM', SOUND.toSpliced(5, 1), {}],
  [0, 'the tail holds 2 units', SOUND, { tailUnits: 1 }],
  [4, 'the head holds 2 units', SOUND, { headUnits: 1 }],
  [0, 'more was stored than arrived', SOUND.slice(1), {}],
  [7, 'an overflow on queue 1', [...SOUND, [7, 'overflow', 0, 0, 1]], {}],
  [7, 'names queue 2', [...SOUND, [7, 'request', 0, 1, 2]], {}],
])('slot %i: %s', (slot, message, events, rules) => {
  expect(violationOf(events, rules)).toEqual({ slot, message: expect.stringContaining(message) });
});

test('a saved trace verifies, and an edited one is wrong in that slot', () => {
  const trace = JSON.parse(JSON.stringify(traceBuffer('hsd', { queues: 4, blockBytes: 4 }, { slots: 400 })));
  expect(verifyTrace(trace)).toEqual({ ok: true, slots: 400, firstWrongSlot: null, violations: [] });
  const delivery = trace.events.findLast(([, kind]) => kind === 'deliver');
  delivery[3]++;
  expect(verifyTrace(trace)).toMatchObject({
    ok: false,
    firstWrongSlot: delivery[0],
    violations: [expect.stringContaining('where the model has'), expect.any(String)],
  });
  expect(() => verifyTrace({ ...trace, version: 2 })).toThrow('the only trace format');
  expect(() => verifyTrace({ ...trace, firstSlot: 1 })).toThrow('the starting state has 0 words');
  expect(() => verifyTrace({ ...trace, system: 'srf' })).toThrow('leaves no traces');
});

test('a request for data that never arrived names its slot', () => {
  const trace = traceBuffer('hsd', { queues: 2, blockBytes: 4 }, { arrivals: [0], slots: 9 });
  trace.events.push([5, 'request', 1, 0, 1, 0]);
  expect(() => verifyTrace(trace)).toThrow(/^slot 5: /);
});
