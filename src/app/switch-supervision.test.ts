import { expect, test } from 'vitest';
import { MACHINES } from '../families/load-balanced/machines.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

function supervise(changes) {
  const fast = {
    'board.supervised.traceWords': 60_000,
    'emulator.baud': 4e9,
    'emulator.messageSize': '32KiB',
  };
  const simulation = new Simulation(
    boardConfig('switch-supervised.yaml', { ...fast, 'emulator.traffic': undefined, ...changes }),
  );
  const after = (frames) => (simulation.run(frames), simulation.result().stats);
  const alarm = (wanted) => simulation.controller.alarms().find(({ id }) => id === wanted)?.message;
  function ask(name, args) {
    let outcome;
    simulation.controller.obey(name, args, (result) => (outcome = result));
    simulation.run(1);
    return outcome;
  }
  return { simulation, after, alarm, ask };
}

test.each(MACHINES)('windows from the middle of a run of $id replay with no finding', ({ id, sample }) => {
  const { simulation, after } = supervise({
    'control.supervised': { design: id, parameters: sample, windowSlots: 150 },
  });
  expect(after(12)).toMatchObject({ violations: 0, firstWrongSlot: -1, switchFailures: 0 });
  expect(after(0).replayedSlots).toBeGreaterThanOrEqual(300);
  const alarms = simulation.controller.alarms().map(({ id }) => id);
  expect(alarms).toEqual(after(0).cellsDropped > 0n ? ['cells-dropped'] : []);
  expect(simulation.result().families).toEqual(['load-balanced']);
});

test('a lost cell is named in its slot', () => {
  const { after, alarm } = supervise({
    'control.supervised': { design: 'foff', parameters: { ports: 4 }, windowSlots: 200, everySlot: true },
    'emulator.faults.supervised': { kind: 'lose-cell', slot: 301 },
  });
  expect(after(15).firstWrongSlot).toBe(303);
  expect(alarm('trace-wrong')).toMatch(/^slot 303 is the first wrong one: .* where the model has depart/);
});

test("a flow is admitted into the running switch if everyone's new bounds fit, and outlives a new session", () => {
  const { simulation, after, ask } = supervise({});
  const { switchSlots, switchInput3Throughput } = after(10);
  const lagOf = ({ data }) => data.bounds.find(({ gauge }) => gauge === 'lagSlots').safe;
  expect(lagOf(ask('admit-flow', { flow: '3>0@1/4' }))).toBe(15);
  expect(ask('admit-flow', { flow: '3>0@1/4' }).reason).toBe('the flow 3>0@1/4 overbooks output 0');
  expect(lagOf(ask('admit-flow', { flow: '0>1@1/8' }))).toBe(23);
  expect(ask('admit-flow', { flow: '0>3@1/8' }).reason).toContain(
    "inputCells is 12, below lb-guaranteed-rate's bound of 16",
  );
  const stats = after(12);
  expect(stats).toMatchObject({ violations: 0, firstWrongSlot: -1 });
  expect([switchInput3Throughput, stats.switchInput3Throughput]).toEqual([0, expect.closeTo(0.225, 1)]);
  expect(stats.switchSlots).toBeGreaterThan(switchSlots + 12_000);

  simulation.emulator.reboot();
  expect(after(30).switchInput3Throughput).toBeGreaterThan(0.15);
  expect(ask('release-flow', { flow: '3>0@0.25' }).data.isEmptied).toBe(true);
  expect(after(10)).toMatchObject({ violations: 0, switchInput3Throughput: 0 });
});

test.each([
  ['lb-basic', { ports: 4 }, 'in-step', 'spreading', 'random'],
  [
    'lb-finite-central',
    { ports: 8, binCells: 8, inputQueues: 4, queueCells: 16, pointer: 'round-robin' },
    'saturated',
    'pointer',
    'coin',
  ],
])(
  '%s locks up, and the remedy that the alarm names cures it',
  (design, parameters, pattern, parameter, value) => {
    const { after, alarm, ask } = supervise({
      'board.ports': 8,
      'board.frame': '500ms',
      'control.supervised': { design, parameters, pattern, windowSlots: 50 },
    });
    after(25);
    expect(alarm('lock-up')).toContain(`set ${parameter} to ${value}`);
    expect(ask('tune', { parameter, value }).data.isEmptied).toBe(false);
    expect(after(12)).toMatchObject({ violations: 0, firstWrongSlot: -1 });
    expect(alarm('lock-up')).toBeUndefined();
  },
);
