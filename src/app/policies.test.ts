import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

const PORTS = 8;
const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Eight ports with no speedup and set-ups of 4%. */
function run(frames, changes = {}) {
  const board = { 'board.ports': PORTS, 'board.circuit.reconfig': '120us' };
  const simulation = new Simulation(boardConfig('optical-32.yaml', { ...board, ...changes }));
  simulation.run(frames);
  return { simulation, ...simulation.result() };
}

function steady(name, rateOf, load) {
  const file = join(folder, `${name}.csv`);
  const ports = [...Array(PORTS).keys()];
  writeFileSync(file, ports.map((input) => ports.map((output) => rateOf(input, output)).join()).join('\n'));
  return { 'emulator.traffic': { file, load } };
}

const FABRICS = [
  {},
  { 'board.circuit.switching': 'per-port' },
  { 'board.circuit.switching': 'per-input' },
  { 'board.circuit.planes': 3, 'board.speedup': '1/3' },
  { 'board.circuit.packetRate': '10Gbps' },
];

describe.each(FABRICS)('on %j', (fabric) => {
  test.each([
    [1, 0.4],
    [10, 0.85],
  ])(
    'with a new matrix every %i frames at a load of %d, no simple loop does better',
    (framesPerMatrix, load) => {
      const [own, ...rivals] = ['predictive', 'backlog', 'forecast', 'rotor'].map(
        (policy) =>
          run(80, {
            ...fabric,
            'control.circuit.policy': policy,
            'emulator.traffic': { framesPerMatrix, load },
          }).stats,
      );
      expect([own, ...rivals].map(({ violations }) => violations)).toEqual([0, 0, 0, 0]);
      expect(own.lossPercent).toBe(0);
      for (const rival of rivals.filter(({ lossPercent }) => lossPercent === 0))
        expect(own.meanDelayFrames).toBeLessThan(1.05 * rival.meanDelayFrames);
    },
  );

  test('steady traffic at half load waits barely more than the one frame that it must', () => {
    const { stats } = run(100, { ...fabric, 'emulator.traffic': { framesPerMatrix: 1000, load: 0.5 } });
    expect(stats.meanDelayFrames).toBeGreaterThanOrEqual(1);
    expect(stats.meanDelayFrames).toBeLessThan(1.1);
  });

  test.each([
    [undefined, 'auto'],
    [5, 'auto'],
    [12, 'solstice'],
  ])(
    'a trickle beside saturating flows waits no more than longestWait: %s, with %s',
    (longestWait, algorithm) => {
      const traffic = steady('trickle', (input, output) => (input === output ? 1 : 1e-4), 1.3);
      const control = { 'control.circuit': { longestWait, algorithm } };
      const { stats } = run(120, { ...fabric, ...traffic, ...control });
      expect(stats.violations).toBe(0);
      expect(stats.longestWaitFrames).toBeLessThanOrEqual(longestWait ?? 4 * PORTS);
    },
  );
});

test('without that limit the trickle starves', () => {
  const traffic = steady('trickle', (input, output) => (input === output ? 1 : 1e-4), 1.3);
  expect(
    run(120, { ...traffic, 'control.circuit.longestWait': 1000 }).stats.longestWaitFrames,
  ).toBeGreaterThan(100);
});

describe('an overloaded output', () => {
  // Only output 0 is overloaded, and by unequal amounts. Input 0 sends to output 1 as well.
  const traffic = () =>
    steady('hot', (input, output) => (output === 0 ? 2 + input : Number(input === 0 && output === 1) * 8), 3);

  test('is shared about evenly, and costs other pairs nothing', () => {
    const { inputs, outputs } = run(600, traffic()).byPort;
    const shares = inputs.slice(1).map(({ utilisationPercent }) => utilisationPercent);
    expect(Math.max(...shares) / Math.min(...shares)).toBeLessThan(1.25);
    expect(outputs[0].utilisationPercent).toBeGreaterThan(85);
    expect(outputs[1].lossPercent).toBe(0);
  });

  test("shows in the daemon's own figures as it does on the board", () => {
    const { simulation, stats, byPort } = run(1000, traffic());
    const [live, { outputs }] = [simulation.controller.stats(), simulation.controller.ports()];
    expect(stats.lossPercent).toBeCloseTo((100 * Number(stats.cellsDropped)) / Number(stats.cellsOffered), 3);
    expect(stats.offeredGbps).toBeCloseTo((100 * 3 * 52) / 44, 0);
    expect(stats.meanDelayMilliseconds).toBeCloseTo(3 * stats.meanDelayFrames, 3);
    for (const name of ['lossPercent', 'deliveredGbps', 'meanDelayFrames', 'longestWaitFrames'])
      expect(live[name] / stats[name], name).toBeCloseTo(1, 1);
    for (const name of ['utilisationPercent', 'lossPercent', 'backlogCells'])
      expect(outputs[0][name] / byPort.outputs[0][name], name).toBeCloseTo(1, 1);
    expect(outputs[1].lossPercent).toBe(0);
  });
});

test('after a stall the backlog drains, and the delay is what it was', () => {
  const { simulation, stats: before } = run(50, { 'emulator.traffic': { framesPerMatrix: 1e6, load: 0.6 } });
  simulation.controller.isPaused = true;
  simulation.run(333);
  expect(simulation.result().stats.cellsQueued).toBeGreaterThan(5n * before.cellsQueued);
  simulation.controller.isPaused = false;
  simulation.run(150);
  expect(Number(simulation.result().stats.cellsQueued) / Number(before.cellsQueued)).toBeCloseTo(1, 1);
});

describe('a board with no speedup', () => {
  test('starts, says how much is proven, keeps that promise, and raises no alarm above it', () => {
    const { simulation, stats } = run(60, { 'emulator.traffic.load': 0.85 });
    expect(stats.unguaranteedFrames).toBeGreaterThan(0);
    expect(simulation.controller.alarms()).toEqual([]);
    const traffic = { load: stats.provenLoadPercent / 101, framesPerMatrix: 1 };
    expect(traffic.load).toBeGreaterThan(0.1);
    expect(run(100, { 'emulator.traffic': traffic }).stats).toMatchObject({
      unguaranteedFrames: 0,
      violations: 0,
    });
  });

  test.each([
    { 'control.circuit.guaranteedLoad': '100%' },
    {
      'control.circuit.guaranteedLoad': '30%',
      'board.queue': '10MB',
      'board.circuit.tableDepth': 9,
      'board.circuit.reconfig': '3us',
    },
    { 'control.circuit.longestWait': 1 },
  ])('with %j is refused once, and each piece of advice runs', (changes) => {
    let message;
    try {
      run(5, changes);
    } catch (error) {
      ({ message } = error);
    }
    expect(message).not.toMatch(/cells|slots/);
    const remedies = message.split('would fit: ')[1].split('; ');
    for (const remedy of remedies) {
      const settings = remedy.split(' with ').map((setting) => setting.split(': '));
      const advised = Object.fromEntries(settings.map(([key, value]) => [key, Number(value) || value]));
      expect(run(5, { ...changes, ...advised }).stats.programsRun, remedy).toBeGreaterThan(0);
    }
  });
});

test('one refusal names the faults of the fabric and of the cards', () => {
  const config = boardConfig('line-cards.yaml', {
    'board.speedup': 1,
    'board.buffer.tail': '1KiB',
    'control.circuit.guaranteedLoad': '100%',
  });
  expect(() => new Simulation(config).run(5)).toThrow(/board\.speedup: .*board\.buffer\.tail: /);
});

test.each(['wdm-opcut', 'crossbar-islip', 'switch-supervised', 'delay-line-fifo'])(
  '%s reports the traffic of its machine, at the load asked for',
  (name) => {
    const [light, heavy] = [0.3, 0.6].map((load) => {
      const simulation = new Simulation(boardConfig(`${name}.yaml`, { 'emulator.traffic.load': load }));
      simulation.run(20);
      return simulation.result().stats;
    });
    expect([light.violations, heavy.violations]).toEqual([0, 0]);
    expect(heavy.offeredGbps / light.offeredGbps).toBeCloseTo(2, 0);
    expect(heavy.deliveredGbps / heavy.offeredGbps).toBeGreaterThan(0.98);
  },
);
