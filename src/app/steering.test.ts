import { afterEach, expect, test, vi } from 'vitest';
import { Queues } from '../contract/queues.js';
import { PortDrain } from '../families/circuit/loop/port-drain.js';
import { controlSettings } from './from-config.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

afterEach(() => vi.restoreAllMocks());

function running(name, changes = {}, options = {}) {
  const simulation = new Simulation(boardConfig(name, changes), options);
  simulation.run(20);
  const settle = (act) => {
    let answer = 'none';
    act((given) => (answer = given));
    while (answer === 'none') simulation.clock.advanceTo(simulation.clock.nextUs);
    return answer;
  };
  const stats = () => simulation.result().stats;
  return {
    simulation,
    stats,
    obey: (command, args) => settle((done) => simulation.controller.obey(command, args, done)),
    reconfigure: (more) =>
      settle((done) => simulation.controller.reconfigure(controlSettings(boardConfig(name, more)), done)),
    fallbackIn(frames) {
      const before = stats().fallbackFrames;
      simulation.run(frames);
      return stats().fallbackFrames - before;
    },
  };
}

/** Counts, from now on, the circuits that the board lights at a port and the cells that they move. */
function watchPort(port) {
  const seen = { circuits: 0, cells: 0 };
  const { serve } = Queues.prototype;
  vi.spyOn(Queues.prototype, 'serve').mockImplementation(function (input, output, most) {
    const before = this.cells[input * this.ports + output];
    serve.call(this, input, output, most);
    if (input !== port && output !== port) return;
    seen.circuits++;
    seen.cells += before - this.cells[input * this.ports + output];
  });
  return seen;
}

function waitingAt({ emulator }, port) {
  const { cells, ports } = emulator.board.fabric.queues;
  return cells.reduce(
    (total, each, queue) => total + (queue % ports === port || Math.floor(queue / ports) === port ? each : 0),
    0,
  );
}

test.each([
  ['circuit-16.yaml', 'auto'],
  ['circuit-16.yaml', 'double'],
  ['circuit-per-port.yaml', 'auto'],
  ['circuit-hybrid.yaml', 'auto'],
  ['line-cards.yaml', 'auto'],
])('on %s with %s a drained port sends what was waiting, goes dark, and comes back', (name, algorithm) => {
  const { simulation, obey, stats } = running(name, {
    'control.circuit.algorithm': algorithm,
    'emulator.traffic.load': 0.5,
  });
  const [waiting, seen] = [waitingAt(simulation, 3), watchPort(3)];
  expect(obey('drain', { port: 3 }).data).toEqual({ outOfService: [3] });
  for (let frames = 0; frames < 10 && stats().drainedPorts !== '3'; frames++) simulation.run(1);
  expect(stats()).toMatchObject({ drainedPorts: '3', drainingPorts: '' });
  expect(seen.cells).toBeGreaterThanOrEqual(waiting);
  const [circuits, delivered] = [seen.circuits, stats().cellsDelivered];
  simulation.run(10);
  expect(seen.circuits).toBe(circuits);
  expect(stats().cellsDelivered).toBeGreaterThan(delivered);
  obey('undrain', { port: 3 });
  simulation.run(60);
  expect(waitingAt(simulation, 3)).toBeLessThan(3 * waiting);
  expect([stats().violations, stats().drainedPorts]).toEqual([0, undefined]);
});

test('a port stays drained when the board reboots, and a plan that connects it is caught', () => {
  const { simulation, obey, stats } = running('circuit-16.yaml', { 'control.circuit.algorithm': 'double' });
  obey('drain', { port: 0 });
  simulation.emulator.reboot();
  simulation.run(15);
  const seen = watchPort(0);
  simulation.run(5);
  expect([seen.circuits, stats().drainedPorts, stats().violations]).toEqual([0, '0', 0]);
  vi.spyOn(PortDrain.prototype, 'darken').mockImplementation((schedule) => {
    schedule.planes[0].configurations[0].outputs = [0, ...new Array(15).fill(-1)];
    return schedule;
  });
  simulation.run(2);
  expect(stats().firstViolation).toContain('connects port 0, which is drained');
});

test('the planner changes between two frames, and one that the fabric cannot run is refused', () => {
  const { obey, stats, fallbackIn } = running('line-cards.yaml');
  expect(obey('planner', { algorithm: 'bff' }).reason).toContain('needs per-input switching');
  expect(obey('drain', { port: 16 }).reason).toContain('expected at most 15');
  expect(obey('planner', { algorithm: 'adaptive' }).info.circuit.algorithm).toBe('adaptive');
  expect(fallbackIn(30)).toBe(0);
  expect(stats()).toMatchObject({ planner: 'adaptive', violations: 0, headMisses: 0 });
});

test('a commanded planner holds through a reload, until the configuration names another', () => {
  const { obey, reconfigure, stats, fallbackIn } = running('circuit-16.yaml');
  obey('planner', { algorithm: 'srf' });
  reconfigure({ 'control.circuit.guaranteedLoad': '90%' });
  expect([fallbackIn(10), stats().planner]).toEqual([0, 'srf']);
  reconfigure({ 'control.circuit.algorithm': 'double' });
  expect([fallbackIn(10), stats().violations]).toEqual([0, 0]);
  expect(obey('undrain', { port: 0 }).info.circuit.algorithm).toBe('double');
});

test('settings that the board cannot sustain are refused, and the old ones go on', () => {
  const { reconfigure, stats, fallbackIn } = running('circuit-16.yaml', {
    'board.speedup': 1.2,
    'control.circuit.guaranteedLoad': '50%',
  });
  expect(reconfigure({}).reason).toContain('would fit');
  expect([fallbackIn(20), stats().violations]).toEqual([0, 0]);
});

test('line cards take new settings with no miss, and are back on their plans at once', () => {
  const { reconfigure, stats, fallbackIn } = running('line-cards.yaml');
  expect(reconfigure({ 'control.buffer.freeMultiple': 2 })).toBeUndefined();
  expect(fallbackIn(10)).toBe(0);
  const { ownRuleFrames } = stats();
  fallbackIn(20);
  expect(stats()).toMatchObject({ ownRuleFrames, headMisses: 0, violations: 0 });
});

test('a pause gives the fallback, with no alarm but its own, also after a reboot', () => {
  const { simulation, stats, fallbackIn } = running('circuit-16.yaml', { 'emulator.traffic.load': 0.05 });
  simulation.controller.isPaused = true;
  simulation.run(3);
  expect(fallbackIn(30)).toBe(30);
  expect(simulation.controller.alarms().map(({ id }) => id)).toEqual(['paused']);
  simulation.emulator.reboot();
  expect(fallbackIn(30)).toBe(30);
  simulation.controller.isPaused = false;
  simulation.run(3);
  expect([fallbackIn(30), stats().violations]).toEqual([0, 0]);
});
