import { expect, test } from 'vitest';
import { MACHINES } from '../families/wdm/machines.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

function supervise(changes) {
  const fast = {
    'board.supervised.traceWords': 60_000,
    'emulator.baud': 4e9,
    'emulator.messageSize': '32KiB',
  };
  const simulation = new Simulation(boardConfig('wdm-opcut.yaml', { ...fast, ...changes }));
  return (frames) => {
    simulation.run(frames);
    return { ...simulation.result().stats, alarms: simulation.controller.alarms() };
  };
}

test.each(MACHINES)('$id replays over the wire', ({ id, sample }) => {
  const stats = supervise({
    'control.supervised': { design: id, parameters: sample, windowSlots: 40, everySlot: true },
  })(10);
  expect(stats).toMatchObject({ violations: 0, firstWrongSlot: -1 });
  expect(stats.replayedSlots).toBeGreaterThanOrEqual(80);
});

test('the shipped board keeps its order through a ramp of load', () => {
  const stats = supervise({})(14);
  expect(stats).toMatchObject({ violations: 0, firstWrongSlot: -1, switchFailures: 0 });
  expect(stats.switchSlots).toBeGreaterThan(8000);
});

test('a packet on the wrong fibre is named in its slot', () => {
  const after = supervise({
    'control.supervised': {
      design: 'segment-expanding',
      parameters: { fibres: 3, wavelengths: 3 },
      windowSlots: 40,
      everySlot: true,
    },
    'emulator.faults.supervised': { kind: 'wrong-output', slot: 50 },
  });
  expect(after(12).firstWrongSlot).toBe(50);
});

test('an overload is named by its wavelengths, and a load that fits is not', () => {
  const under = (pattern) =>
    supervise({
      'control.supervised': {
        design: 'wdm-islip',
        parameters: { fibres: 3, wavelengths: 3, conversion: '0-2 0-2 2' },
        pattern,
        windowSlots: 200,
        everySlot: true,
      },
    })(10);
  const [fitting, overloaded] = ['random', 'overload'].map(under);
  // Its buffers are small, so it drops some packets at any load.
  const findings = ({ alarms }) => alarms.filter(({ id }) => id !== 'cells-dropped');
  expect(findings(fitting)).toEqual([]);
  expect(findings(overloaded)).toMatchObject([
    {
      id: 'inadmissible',
      message: expect.stringMatching(/output 0.* wavelengths.* 2 brought 1\.\d\d times/),
    },
  ]);
  expect(overloaded.opticalLoss).toBeGreaterThan(fitting.opticalLoss + 0.1);
  expect(fitting.opticalWavelength2Use).toBeGreaterThan(0.7);
});
