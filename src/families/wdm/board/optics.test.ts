import { expect, test } from 'vitest';
import { Random } from '../../../kernels/random.js';
import { EventLog } from '../../../machines/event-log.js';
import { checkDepthChange } from '../checker-depth.js';
import { Ledger } from '../logic/ledger.js';
import { hardwareWith, SWITCHES } from '../testing/switches.js';
import { EdgeCounters, Windows } from './counts.js';
import { schedulerFor } from './hardware.js';
import { Optics } from './optics.js';
import { Rehearsal, SlotDecider } from './rehearsal.js';
import { StepCodec } from './sections.js';

const move = (from, to, more = {}) => ({ from, exit: 0, to, path: 0, ...more });

/** Every input brings a packet in every slot. */
function countsAfter(part, ...slots) {
  const hardware = hardwareWith(part);
  const ledger = new Ledger(hardware.fibres, hardware.wavelengths);
  const [optics, counters] = [new Optics(hardware, ledger), new EdgeCounters(hardware)];
  ledger.meters.log = new EventLog();
  ledger.wanted.fill(0);
  expect(slots.flat().flatMap((each) => optics.objectionTo(each) ?? [])).toEqual([]);
  for (const moves of slots) optics.step(moves);
  counters.absorb(ledger, slots.length);
  const { counts } = counters;
  expect(counts.offered).toBe(counts.delivered + counts.dropped + optics.held());
  return counts;
}

test.each(SWITCHES)(
  'the packed settings of $design move its packets as it meant, under heavy load',
  ({ design, part }) => {
    const [hardware, random] = [hardwareWith(part), new Random(1)];
    const decider = new SlotDecider(schedulerFor(hardware, { design }));
    const [rehearsal, codec] = [new Rehearsal(hardware, decider.machine), new StepCodec(hardware)];
    const header = () =>
      random.unit() < 0.1
        ? 0
        : 1 + random.below(random.unit() < 0.3 ? 1 : hardware.fibres * hardware.classes);
    for (let slot = 0; slot < 200; slot++) {
      const decided = decider.decide(new Uint32Array(hardware.channels).map(header));
      const { slots } = codec.unpack([codec.pack({ run: 1, firstSlot: slot, slots: [decided.moves] })]);
      expect(rehearsal.judge(slots[0], decided), `slot ${slot}`).toBeUndefined();
    }
  },
);

test.each([
  ['on an output channel', { distance: 1 }, [[move(0, 1), move(2, 1)]]],
  [
    'in a delay line that is booked',
    { outputSlots: 2 },
    [[move(0, 0, { path: 2 })], [move(3, 0, { path: 1 })]],
  ],
  ['in a shared line', { sharedLines: 1 }, [[move(0, 6), move(3, 6)]]],
  ["in an input's converter", { inputSlots: 2 }, [[], [move(0, 0), move(0, 3, { exit: 1 })]]],
  ['at a receiver', { stampBits: 2 }, [[move(0, 7), move(1, 7)]]],
  ["in a buffer's cell", { stampBits: 1 }, [[move(0, 7)], [], [move(1, 7)]]],
  ['on a link inside a Clos plane', { middles: 2, innerWavelengths: 2 }, [[move(0, 0), move(3, 1)]]],
])('two packets that meet %s are lost and counted', (_where, part, slots) => {
  expect(countsAfter(part, ...slots)).toMatchObject({
    collided: 2,
    collisionSlot: slots.length - 1,
    delivered: 0,
  });
});

test.each([
  [{ distance: 1 }, move(0, 2), 'cannot reach'],
  [{ inputSlots: 4, exitSlots: 2 }, move(0, 0, { exit: 1 }), 'no exit'],
  [{ outputSlots: 2 }, move(0, 0, { path: 3 }), 'no delay line'],
  [{ sharedLines: 2, distance: 1, isConcentrated: true }, move(0, 9), 'no crosspoint'],
  [{ stampBits: 2 }, move(6, 7), 'cannot send'],
  [{ middles: 2, innerWavelengths: 2 }, move(0, 0, { path: 1 }), 'does not lead'],
  [{}, move(0, 6), 'nothing joins'],
])('%o cannot be set to %o', (part, setting, message) => {
  expect(new Optics(hardwareWith(part), new Ledger(2, 3)).objectionTo(setting)).toMatch(message);
});

test('a packet that cuts through past a stored one is counted as reordered', () => {
  expect(countsAfter({ stampBits: 2 }, [move(0, 6)], [move(0, 0)], [move(6, 0)])).toMatchObject({
    delivered: 2,
    reordered: 1,
  });
});

test.each([
  ['one is left out', (moves) => moves.slice(1), 'other packets leave'],
  ['two meet', ([first, second]) => [first, { ...second, to: first.to }], 'collide'],
  ['one goes to the wrong fibre', ([first, second]) => [{ ...first, to: 3 }, second], 'wrong fibre'],
])('the rehearsal fails settings if %s', (_how, spoil, message) => {
  const hardware = hardwareWith({ distance: 1 });
  const decider = new SlotDecider(schedulerFor(hardware));
  const decided = decider.decide(Uint32Array.of(1, 1, 0, 0, 0, 0));
  expect(new Rehearsal(hardware, decider.machine).judge(spoil(decided.moves), decided)).toMatch(message);
});

test('a change of depth is judged by its depth, its stages and its slot, which wraps', () => {
  expect(checkDepthChange({ slot: 3, depth: 2, stages: 2 }, 3, 2 ** 32 - 5)).toEqual([]);
  expect(checkDepthChange({ slot: 2 ** 32 - 5, depth: 4, stages: 2 }, 3, 3)).toHaveLength(3);
});

test('a window gains across the wrap of its counters', () => {
  const windows = new Windows(10);
  const gains = [-4, 2, 8].map((slot) => windows.take(Uint32Array.of(slot, 3 * slot)));
  expect(gains).toEqual([undefined, undefined, Uint32Array.of(12, 36)]);
});
