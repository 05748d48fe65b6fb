import { afterEach, expect, test, vi } from 'vitest';
import { Links } from '../families/quasi-circuit/element.js';
import { Simulation } from './simulation.js';
import { boardConfig } from './testing/configs.js';

afterEach(() => vi.restoreAllMocks());

function start(changes) {
  const simulation = new Simulation(boardConfig('quasi-circuit.yaml', changes));
  const after = (frames) => (simulation.run(frames), simulation.result().stats);
  function ask(command, args = {}) {
    let outcome;
    simulation.controller.obey(command, args, (result) => (outcome = result));
    simulation.run(1);
    return outcome;
  }
  after(5);
  return { simulation, after, ask, alarms: () => simulation.controller.alarms().map(({ id }) => id) };
}

test('flows are admitted while they fit, carried with no loss, and released', () => {
  const { after, ask } = start();
  expect(ask('reserve', { input: 2, output: 3, rate: '1/3' }).reason).toBe(
    'output 3 would be booked for 1084 of its 1000 cells a frame; 250 are free',
  );
  expect(ask('reserve', { input: 2, output: 3, rate: '1/4' }).data).toMatchObject({
    delayBoundMicroseconds: 140_000,
    overflowBound: 0,
  });
  expect(after(40)).toMatchObject({ violations: 0, cellsDropped: 0n, reservations: 4 });
  for (const { input, output } of ask('reservations').data)
    expect(ask('release', { input, output }).kind).toBe('done');
  expect(after(12)).toMatchObject({ violations: 0, cellsQueued: 0n });
  expect(ask('release', { input: 0, output: 3 }).reason).toContain('no reservation');
});

test('sources that send too much are policed, and nothing overflows', () => {
  const stats = start({ 'emulator.traffic.load': 1.5 }).after(40);
  expect(stats).toMatchObject({ violations: 0, overflowCells: 0 });
  expect(stats.policedCells).toBeGreaterThan(10_000);
});

test('reservations outlast a reboot of the board', () => {
  const { simulation, after, ask } = start();
  ask('reserve', { input: 7, output: 7, rate: 1 });
  simulation.emulator.reboot();
  expect(after(80)).toMatchObject({ violations: 0, boardReboots: 1, reservations: 4 });
  expect(after(1).highestUtilisation).toBeGreaterThan(0.6);
});

test('statistical admission overbooks a port, and a load above the stated means raises the alarm', () => {
  for (const [load, alarms] of [
    [0.1, []],
    [0.3, ['overflow-risk']],
  ]) {
    const board = start({ 'control.quasiCircuit': { overflowRisk: 1e-6 }, 'emulator.traffic.load': load });
    const reserve = (input, count) =>
      board.ask('reserve', { input, output: 0, rate: 0.02, mean: 0.002, count });
    for (const input of [0, 1, 2]) expect(reserve(input, 50).kind).toBe('done');
    expect(reserve(3, 200).reason).toMatch(/output 0 could overflow in .* the limit is 0.000001/);
    expect(board.after(100).violations).toBe(0);
    expect(board.alarms().filter((id) => id !== 'cells-dropped')).toEqual(alarms);
  }
});

test('a board that loses cells inside is caught', () => {
  const { after } = start();
  const { carry } = Links.prototype;
  vi.spyOn(Links.prototype, 'carry').mockImplementation(function (packets) {
    if (this.capacity === 1004) this.capacity = 100;
    return carry.call(this, packets);
  });
  expect(after(30).firstViolation).toMatch(/lost \d+ cells, though no link is overbooked/);
});

test('links too slow for the splitting, and a size that no Benes switch has, are refused', () => {
  expect(() => start({ 'control.quasiCircuit.splitting': 'per-pair' })).toThrow(
    /carry 1004 cells a frame and need 1024; .* per-switch would fit/,
  );
  expect(() => start({ 'board.ports': 6 })).toThrow('such as 8');
});
