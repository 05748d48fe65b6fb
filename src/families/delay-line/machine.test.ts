import { expect, test } from 'vitest';
import { EventLog } from '../../machines/event-log.js';
import { resolveSetup } from '../../machines/setup.js';
import { MACHINES } from './machines.js';

function watch(system, firstSlot, fault) {
  const setup = resolveSetup(system, system.sample);
  const run = system.start(setup, fault);
  const source = run.pattern('random', 3);
  run.run(source, firstSlot);
  const state = run.state.save();
  const log = (run.meters.log = new EventLog());
  run.run(source, 200);
  return { run, replay: system.start(setup).replay({ firstSlot, slots: 200, state, events: log.words }) };
}

test.each(MACHINES)('$id replays from its start and from a saved state', (system) => {
  for (const firstSlot of [0, 37]) {
    const { run, replay } = watch(system, firstSlot);
    expect(replay).toEqual({ difference: undefined, violation: undefined, endState: run.state.save() });
  }
});

test.each(MACHINES)('$id names the slot and switch of a wrong state', (system) => {
  expect(watch(system, 37, { kind: 'wrong-switch', slot: 50 }).replay.difference).toEqual({
    slot: 50,
    message: expect.stringMatching(/^the board has setting \(switch (\d+),.* model has setting \(switch \1,/),
  });
});

test('a collision in the middle of a run is found without the model', () => {
  const system = MACHINES.find(({ id }) => id === 'sdl-mux-feedback');
  const window = {
    firstSlot: 5,
    slots: 1,
    state: system.start(resolveSetup(system, system.sample)).state.save(),
  };
  const check = (...events) =>
    system
      .start(resolveSetup(system, system.sample))
      .replay({ ...window, events: Int32Array.from(events.flat()) }).violation;
  const event = (kind, packet) => [5, system.eventKinds.indexOf(kind), 0, 0, 0, packet];
  expect(check(event('collision', 0)).message).toMatch(/collides .* switch 0/);
  expect(check(event('departure', 9), event('loss', 9)).message).toBe('packet 9 leaves twice');
});
