import { describe, expect, test } from 'vitest';
import { BufferMachine } from '../families/buffer/machine.js';
import { resolveParameters } from '../families/buffer/parameters.js';
import { DESIGNS } from '../families/buffer/policies/index.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

function supervise(frames, supervised, changes = {}) {
  const fast = {
    'board.supervised.traceWords': 60_000,
    'emulator.baud': 4e9,
    'emulator.messageSize': '32KiB',
  };
  const simulation = new Simulation(
    boardConfig('buffer-supervised.yaml', { ...fast, 'control.supervised': supervised, ...changes }),
  );
  simulation.run(frames);
  const alarm = (wanted) => simulation.controller.alarms().find(({ id }) => id === wanted)?.message;
  return { simulation, alarm, stats: () => simulation.result().stats };
}

describe.each(DESIGNS)('$id across the wire', (design) => {
  const settings = { design: design.id, parameters: design.sample, windowSlots: 300, everySlot: true };

  test('windows from the middle of a run replay with no finding, and every margin holds', () => {
    const { stats, simulation } = supervise(20, { ...settings, everySlot: false });
    expect(stats()).toMatchObject({ violations: 0, firstWrongSlot: -1, bufferFailures: 0 });
    expect(stats().replayedSlots).toBeGreaterThanOrEqual(1200);
    expect(stats().bufferSlots).toBeGreaterThan(2 * stats().replayedSlots);
    expect(simulation.controller.alarms()).toEqual([]);
  });

  test.each(design.faults)('the fault %s is caught in the slot in which it struck', (kind) => {
    const fault = { kind, slot: 450 };
    const twin = new BufferMachine(design, resolveParameters(design, design.sample), fault);
    twin.run(twin.pattern('random'), 1500);
    const { stats, alarm } = supervise(25, settings, { 'emulator.faults.buffer': fault });
    expect(stats().firstWrongSlot).toBe(twin.meters.struckSlot);
    expect(alarm('trace-wrong')).toContain(`slot ${twin.meters.struckSlot} is the first wrong one`);
    expect(stats().violations).toBeGreaterThan(0);
  });
});

const ECQF = { design: 'ecqf', parameters: { queues: 4, blockBytes: 3 }, everySlot: true, windowSlots: 200 };

test('a size below its bound is refused, unless it is marked, and then its failure is no fault of the board', () => {
  const short = { ...ECQF, parameters: { ...ECQF.parameters, lookaheadSlots: 8 }, pattern: 'round-robin' };
  expect(() => supervise(10, short)).toThrow("lookaheadSlots is 8, below ecqf's bound of 9");
  const { stats, alarm } = supervise(20, { ...short, unguaranteed: true });
  expect([alarm('guarantee-off'), alarm('buffer-failure')]).toEqual([
    expect.stringContaining('below'),
    expect.stringContaining('first miss in slot 19'),
  ]);
  expect(stats()).toMatchObject({ violations: 0, firstWrongSlot: -1 });
});

test.each([
  [{ ...ECQF, parameters: { queues: 4096, blockBytes: 1024 } }, 'bytes of SRAM and the board has'],
  [{ ...ECQF, parameters: { queues: 4 } }, 'control.supervised: ecqf needs blockBytes'],
  [{ ...ECQF, design: 'magic' }, 'unknown design "magic"'],
  [{ ...ECQF, pattern: 'storm' }, 'has no pattern "storm"'],
])('%j is refused', (settings, message) => {
  expect(() => supervise(10, settings)).toThrow(message);
});

test('windows in many pieces survive a noisy line and a restart, which does not disturb the buffer', () => {
  const { simulation, stats } = supervise(200, ECQF, {
    'board.supervised.traceWords': 500,
    'emulator.faults.corruptOneIn': 8000,
  });
  const { bufferSlots, discardedMessages, replayedSlots } = stats();
  expect([discardedMessages > 5, replayedSlots > 600]).toEqual([true, true]);
  simulation.restartController();
  simulation.run(100);
  expect(stats()).toMatchObject({ violations: 0, firstWrongSlot: -1 });
  expect(stats().bufferSlots).toBeGreaterThan(bufferSlots);
});

test('a board with nothing but a supervised buffer runs', () => {
  const { simulation, stats } = supervise(30, ECQF, {
    'board.circuit': undefined,
    'board.buffer': undefined,
  });
  expect(simulation.result().families).toEqual(['buffer']);
  expect(stats()).toMatchObject({ violations: 0, replayedSlots: expect.toSatisfy((slots) => slots >= 1000) });
});
