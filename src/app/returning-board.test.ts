import { expect, test } from 'vitest';
import { Controller } from '../controller/controller.js';
import { Decider } from '../controller/decider.js';
import { inlinePlanning } from '../controller/planning.js';
import { Emulator } from '../emulator/emulator.js';
import { Random } from '../kernels/random.js';
import { VirtualClock } from '../link/virtual-clock.js';
import { emulatorOptions } from './emulation.js';
import { controlSettings } from './from-config.js';
import { boardConfig } from './testing/configs.js';

/** A controller with no board section, whose port leads to whichever board is plugged in. */
function onBench(onOpening = () => undefined) {
  const clock = new VirtualClock();
  const configOf = (identity) => boardConfig('circuit-per-port.yaml', { 'board.identity': identity });
  const [ours, neighbour] = ['ours', 'neighbour'].map(
    (identity) => new Emulator({ ...emulatorOptions(configOf(identity)), clock }),
  );
  let [plugged, line] = [ours];
  const controller = new Controller({
    clock,
    random: new Random(1),
    dial: (events) => ((line = events), onOpening(plugged), plugged.dial(events)),
    planning: inlinePlanning(new Decider(), clock, () => 100),
    settings: controlSettings(configOf('ours')),
    observer: {},
  });
  controller.start();
  function programsInASecond() {
    const before = controller.stats().programsRun;
    clock.advanceTo(clock.nowUs() + 1e6);
    return controller.stats().programsRun - before;
  }
  const plugIn = (board) => ((plugged = board), line.closed('unplugged'));
  return { controller, ours, neighbour, plugIn, programsInASecond };
}

test('when the port comes back with a neighbour on it, that board gets nothing', () => {
  const { controller, ours, neighbour, plugIn, programsInASecond } = onBench();
  expect(programsInASecond()).toBeGreaterThan(40);
  plugIn(neighbour);
  expect(programsInASecond()).toBe(0);
  expect(neighbour.board.fallbackFrames).toBe(neighbour.board.frame);
  expect(controller.alarms()).toContainEqual({
    id: 'refused',
    message: expect.stringContaining('"neighbour", not "ours"'),
  });
  plugIn(ours);
  expect(programsInASecond()).toBeGreaterThan(35);
  expect(controller.stats().violations).toBe(0);
});

test('a board that resets whenever its port is opened is waited for, and its boot text is sampled', () => {
  const { controller, ours, plugIn, programsInASecond } = onBench((board) => board.reboot());
  expect(programsInASecond()).toBeGreaterThan(35);
  plugIn(ours);
  expect(programsInASecond()).toBeGreaterThan(30);
  expect(controller.stats()).toMatchObject({
    sessions: 2,
    boardReboots: 1,
    violations: 0,
    discardedMessages: 2,
    lastDiscarded: 'heddle emulator booting..',
  });
});
