import { afterEach, expect, test, vi } from 'vitest';
import { Random } from '../kernels/random.js';
import {
  loopsFor,
  packCellStates,
  planCellStates,
  unpackCellStates,
} from '../systems/delay-line/cell-states.js';
import { checkCellStates } from '../systems/delay-line/checker-interchange.js';
import { InterchangeModel } from '../systems/delay-line/interchange-model.js';
import { DELAY_LINE_MACHINES } from '../systems/delay-line/machines.js';
import { Simulator } from '../systems/delay-line/model.js';
import { InterchangeStage } from '../systems/delay-line/stage.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

afterEach(() => vi.restoreAllMocks());

function start(file, changes) {
  const simulation = new Simulation(boardConfig(`delay-line-${file}.yaml`, changes));
  const after = (frames) => (simulation.run(frames), simulation.result().stats);
  function ask(command, args = {}) {
    let outcome;
    simulation.controller.obey(command, args, (result) => (outcome = result));
    simulation.run(1);
    return outcome;
  }
  return { simulation, after, ask };
}

const FAST = { 'board.supervised.traceWords': 60_000, 'emulator.baud': 4e9, 'emulator.messageSize': '32KiB' };

test.each(DELAY_LINE_MACHINES)(
  'windows of $id cross the wire and replay with no finding',
  ({ id, sample }) => {
    const { simulation, after } = start('fifo', {
      ...FAST,
      'control.supervised': { design: id, parameters: sample, windowSlots: 100 },
    });
    expect(after(12)).toMatchObject({ violations: 0, firstWrongSlot: -1, queueFailures: 0 });
    expect(after(0).replayedSlots).toBeGreaterThanOrEqual(200);
    expect(simulation.result().families).toEqual(['delay-line']);
  },
);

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
  expect(ask('interchange', { places: '0,0,1,2,3,4,5,6' }).reason).toContain('each of 0 to 7 once');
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

test('a new table in every cycle disturbs no packet of the cycles still inside', () => {
  const random = new Random(5);
  const model = new InterchangeModel(16, 16, { include: () => undefined });
  const wanted = Array.from({ length: 50 }, () => [...random.permutation(new Int32Array(16))]);
  const seen = wanted.map((places) => {
    model.load([packCellStates(planCellStates(places))])();
    return [...model.tables()['slot-places'].subarray(1)];
  });
  expect(seen.slice(2)).toEqual(wanted.slice(0, -2));
});

test('any one wrong state fails the check, and a bar that would mix two cycles is refused', () => {
  const places = [3, 6, 0, 5, 7, 1, 4, 2];
  const states = planCellStates(places);
  expect(checkCellStates(loopsFor(8), states, places)).toEqual([]);
  for (const cell of states) {
    for (const slot of cell.keys()) {
      cell[slot] ^= 1;
      expect(checkCellStates(loopsFor(8), states, places)).toHaveLength(1);
      cell[slot] ^= 1;
    }
  }
  states[0][0] = 1;
  expect(() => unpackCellStates([packCellStates(states)], 8)).toThrow('may not be on bar');
});

test('a commanded permutation is restored unless the configuration has changed', () => {
  const stageWith = (places) => new InterchangeStage(4, { places }, { programBytes: 100 });
  const first = stageWith([0, 1, 2, 3]);
  first.commands[0].run({ places: '3,2,1,0' });
  const restored = (places) => {
    const stage = stageWith(places);
    stage.restore(first.save());
    return stage.view().places;
  };
  expect([restored([0, 1, 2, 3]), restored([1, 0, 2, 3])]).toEqual([
    [3, 2, 1, 0],
    [1, 0, 2, 3],
  ]);
});
