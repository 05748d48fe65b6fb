import { afterEach, expect, test, vi } from 'vitest';
import { MACHINES } from '../families/delay-line/machines.js';
import { Simulator } from '../families/delay-line/model.js';
import { INTERCHANGE_KINDS } from '../families/delay-line/part.js';
import { driven } from './testing/driven.js';

afterEach(() => vi.restoreAllMocks());

const start = (file, changes) => driven(`delay-line-${file}.yaml`, changes);

const FAST = { 'board.supervised.traceWords': 60_000, 'emulator.baud': 4e9, 'emulator.messageSize': '32KiB' };

test.each(MACHINES)('windows of $id cross the wire and replay with no finding', ({ id, sample }) => {
  const { simulation, after } = start('fifo', {
    ...FAST,
    'control.supervised': { design: id, parameters: sample, windowSlots: 100 },
  });
  expect(after(12)).toMatchObject({ violations: 0, firstWrongSlot: -1, queueFailures: 0 });
  expect(after(0).replayedSlots).toBeGreaterThanOrEqual(200);
  expect(simulation.result().families).toEqual(['delay-line']);
});

test('a wrong switch is named, with its slot', () => {
  const { simulation, after } = start('fifo', {
    ...FAST,
    'control.supervised.everySlot': true,
    'emulator.faults.supervised': { kind: 'wrong-switch', slot: 150 },
  });
  expect(after(15).firstWrongSlot).toBe(150);
  const { message } = simulation.controller.alarms().find(({ id }) => id === 'trace-wrong');
  expect(message).toMatch(/^slot 150 .* setting \(switch 4,/);
});

test('an interchange takes a new permutation by command, and keeps it through a reboot', () => {
  const { simulation, after, ask } = start('interchange');
  expect(after(10)).toMatchObject({ violations: 0, interchangeSettled: 1, cellsQueued: 10n });
  expect(ask('interchange', { places: '0,0,1,2,3,4,5,6' }).reason).toContain('place 0, which is taken');
  expect(ask('interchange', { places: '1,0,3,2,5,4,7,6' }).kind).toBe('done');
  simulation.emulator.reboot();
  expect(after(80)).toMatchObject({ violations: 0, boardReboots: 1, interchangeSettled: 1 });
  expect(ask('slot-places').data.places).toEqual([1, 0, 3, 2, 5, 4, 7, 6]);
  expect(() => start('interchange', { 'board.interchange.slots': 12 })).toThrow('power of two');
});

test('a board with a stuck cell is caught', () => {
  const { step } = Simulator.prototype;
  vi.spyOn(Simulator.prototype, 'step').mockImplementation(function (labels, settings) {
    settings.set([1, 0], 4);
    step.call(this, labels, settings);
  });
  expect(start('interchange').after(10).firstViolation).toMatch(/took slot \d to place \d, not/);
});

test('a line takes bookings, refuses those that clash, and loses nothing as its table changes', () => {
  const { simulation, after, ask } = start('booked');
  expect(after(10)).toMatchObject({ violations: 0, interchangeSettled: 1 });
  expect(ask('book', { slot: 0, place: 2 }).reason).toContain('booked already, for place 5');
  expect(ask('book', { slot: 2, place: 4 }).reason).toContain('another packet leaves then');
  expect(ask('book', { slot: 2, place: 10 }).reason).toContain('delays are 0 to 7');
  expect(ask('book', { slot: 2, place: 6 }).kind).toBe('done');
  expect(ask('unbook', { slot: 0 }).data.places).toEqual([null, 1, 6, 3, null, 12, null, 8]);
  expect(after(10)).toMatchObject({ violations: 0, interchangeSettled: 1, cellsDropped: 0n });
  expect(ask('interchange', { places: 'x,x,x,x,x,x,x,14' }).kind).toBe('done');
  simulation.emulator.reboot();
  expect(after(80)).toMatchObject({ violations: 0, boardReboots: 1, interchangeSettled: 1 });
});

test.each(INTERCHANGE_KINDS)('a board of the kind %s is set over the wire', (kind) => {
  const isLine = INTERCHANGE_KINDS.indexOf(kind) >= INTERCHANGE_KINDS.indexOf('compressor');
  const { after } = start('booked', {
    'board.interchange': { kind, slots: 8, maxDelay: isLine ? 7 : 0 },
    'control.interchange.places': [4, 5, 6, 7, null, null, null, null],
  });
  expect(after(10)).toMatchObject({ violations: 0, interchangeSettled: 1, cellsDropped: 0n });
  expect(after(0).cellsDelivered).toBeGreaterThan(500n);
});
