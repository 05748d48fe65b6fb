import { afterEach, describe, expect, test, vi } from 'vitest';
import { Queues } from '../contract/queues.js';
import { Decider } from '../controller/decider.js';
import { Banks } from '../emulator/banks.js';
import { CircuitStage } from '../families/circuit/loop/stage.js';
import { POLICIES } from '../families/circuit/planners/policies/index.js';
import { crc32 } from '../protocol/crc32.js';
import { Simulation } from './simulation.js';
import { BOARD_CONFIGS, boardConfig } from './testing/configs.js';

const DEMO = 'circuit-16.yaml';
const RIG = 'circuit-per-port.yaml';

afterEach(() => vi.restoreAllMocks());

/** A simulation that also notes every program that the board ran, and holds it to what was checked for that frame. */
function audited(name, changes = {}, options = {}) {
  const checked = new Map();
  const { decide } = Decider.prototype;
  vi.spyOn(Decider.prototype, 'decide').mockImplementation(function (job) {
    const verdict = decide.call(this, job);
    if (verdict.program) checked.set(job.frame, [...(checked.get(job.frame) ?? []), crc32(verdict.program)]);
    return verdict;
  });
  const programmed = [];
  const frameBegan = (frame, crc) => {
    if (frame === 1) checked.clear();
    if (crc !== undefined) expect(checked.get(frame), `frame ${frame}`).toContain(crc);
    programmed.push(crc !== undefined);
  };
  const simulation = new Simulation(boardConfig(name, changes), { ...options, frameBegan });
  /** Returns how many of these frames fell back. */
  function run(frames) {
    simulation.run(frames);
    return programmed.slice(-frames).filter((ran) => !ran).length;
  }
  const alarms = () => simulation.controller.alarms().map(({ id }) => id);
  return { simulation, run, alarms, stats: () => simulation.result().stats };
}

// These boards are there to show an alarm, and lose packets for its cause.
const ALARMING = { 'wdm-admission.yaml': 'inadmissible', 'wdm-chip.yaml': 'link-failed' };
const LOSSLESS = BOARD_CONFIGS.filter((name) => !(name in ALARMING));

test.each(Object.entries(ALARMING))('%s raises %s, with no fallback', (name, alarm) => {
  const { run, stats, alarms } = audited(name);
  run(5);
  expect(run(300)).toBe(0);
  expect(stats()).toMatchObject({ violations: 0, unguaranteedFrames: 0, retries: 0, programsLate: 0 });
  expect(alarms().sort()).toEqual(['cells-dropped', alarm]);
});

test.each(LOSSLESS)('%s carries its traffic with no loss and no fallback', (name) => {
  const { simulation, run, stats, alarms } = audited(name);
  run(5);
  expect(run(300)).toBe(0);
  const { cellsOffered, cellsDelivered, cellsQueued } = stats();
  expect(stats()).toMatchObject({
    violations: 0,
    cellsDropped: 0n,
    retries: 0,
    programsLate: 0,
  });
  expect(cellsDelivered + cellsQueued).toBe(cellsOffered);
  const { leadFrames, info } = simulation.controller.commissioned;
  if (info.circuit?.isPromised !== false) expect(stats().unguaranteedFrames).toBe(0);
  const waitingFrames = (info['quasi-circuit']?.delayFrames ?? leadFrames) + 1.1;
  expect(Number(cellsQueued)).toBeLessThanOrEqual((Number(cellsOffered) * waitingFrames) / 300);
  expect(alarms()).toEqual([]);
});

test.each(POLICIES.map(({ id }) => id))('a configuration can select %s', (algorithm) => {
  const changes = {
    'control.circuit.algorithm': algorithm,
    'board.circuit.switching': 'per-input',
    'board.circuit.planes': 2,
    'emulator.baud': 2e6,
  };
  const { run, stats } = audited(RIG, { ...changes, 'emulator.bankSize': '4KiB' });
  run(5);
  expect(run(30)).toBe(0);
  expect(stats()).toMatchObject({ violations: 0, cellsDropped: 0n, unguaranteedFrames: 0 });
});

test('the seed fixes the whole run', () => {
  const resultOf = (seed) => {
    const simulation = new Simulation(
      boardConfig(DEMO, { 'emulator.seed': seed, 'emulator.faults.corruptOneIn': 3000 }),
    );
    simulation.run(300);
    return simulation.result();
  };
  expect(resultOf(7)).toEqual(resultOf(7));
  expect(resultOf(8)).not.toEqual(resultOf(7));
});

describe('following each cell', () => {
  const FULL_LOAD = {
    'emulator.traffic.load': 1,
    'emulator.traffic.workload': 'perm-sum',
    'emulator.traffic.framesPerMatrix': 1,
  };

  test.each([1, 2, 3])(
    'with a lead of %i frames, every cell leaves in order, exactly 2T + H behind the ideal switch',
    (lead) => {
      const { run, stats } = audited(
        RIG,
        { ...FULL_LOAD, 'control.leadFrames': lead, 'emulator.baud': 2e6 },
        { followCells: true },
      );
      run(200);
      const lag = (2 + lead) * 390;
      expect(stats()).toMatchObject({
        violations: 0,
        reorderedCells: 0,
        promisedLagSlots: lag,
        leastLagSlots: lag,
        mostLagSlots: lag,
      });
      expect(stats().checkedBatches).toBeGreaterThan(185);
      expect(stats().departedCells).toBeGreaterThan(180 * 8 * 385);
    },
  );

  // This policy leaves no slot to spare, so one cell less shows.
  test('a board that serves less than it was told to is caught', () => {
    const { serve } = Queues.prototype;
    vi.spyOn(Queues.prototype, 'serve').mockImplementation(function (input, output, most) {
      serve.call(this, input, output, most - 1);
    });
    const { run, stats } = audited(
      RIG,
      { ...FULL_LOAD, 'control.circuit.policy': 'backlog' },
      { followCells: true },
    );
    run(30);
    expect(stats().firstViolation).toContain('crossed too late');
  });
});

describe('faults', () => {
  test.each(['corruptOneIn', 'dropOneIn', 'repeatOneIn'])(
    'with %s at 2,000 bytes, only checked programs run and most frames have one',
    (fault) => {
      const { simulation, run, stats } = audited(DEMO, { [`emulator.faults.${fault}`]: 2000 });
      expect(run(600)).toBeLessThan(200);
      expect(stats()).toMatchObject({ violations: 0, sessions: 1 });
      expect(
        Math.min(stats().retries, stats().discardedMessages, stats().boardDiscardedMessages),
      ).toBeGreaterThan(10);
      simulation.emulator.faults = {};
      run(4);
      expect(run(50)).toBe(0);
    },
  );

  test('a line too noisy for anything is reported, and the loop returns by itself', () => {
    const { simulation, run, stats, alarms } = audited(DEMO);
    run(20);
    simulation.emulator.faults = { corruptOneIn: 3, dropOneIn: 10, repeatOneIn: 10 };
    expect(run(300)).toBeGreaterThan(295);
    expect(alarms()).toContain('link-down');
    simulation.emulator.faults = {};
    run(25);
    expect([run(100), stats().violations]).toEqual([0, 0]);
  });

  test('a daemon killed at any moment of a frame costs a few frames and no cell', () => {
    const { simulation, run, stats } = audited(DEMO);
    run(10);
    for (let offsetUs = 0; offsetUs < 20_000; offsetUs += 700) {
      simulation.clock.advanceTo(simulation.clock.nowUs() + offsetUs);
      simulation.restartController();
      run(5);
      expect(run(15)).toBe(0);
      expect(stats()).toMatchObject({ violations: 0, cellsDropped: 0n });
    }
  });

  test('a board rebooted at any moment of a frame is running programs again within ten frames', () => {
    const { simulation, run, stats } = audited(DEMO);
    run(10);
    for (let offsetUs = 0; offsetUs < 20_000; offsetUs += 1000) {
      simulation.clock.advanceTo(simulation.clock.nowUs() + offsetUs);
      simulation.emulator.reboot();
      run(10);
      expect(run(10)).toBe(0);
    }
    expect(stats()).toMatchObject({ violations: 0, boardReboots: 20 });
  });

  test('plans that come too late are dropped and counted, and reports do not pile up', () => {
    let planUs = 1000;
    const { run, stats, alarms } = audited(DEMO, {}, { planUs: () => planUs });
    run(20);
    planUs = 300_000;
    expect(run(60)).toBeGreaterThan(55);
    expect(alarms()).toContain('fallback');
    expect(stats().programsLate).toBeGreaterThan(2);
    expect(stats().reportsSkipped).toBeGreaterThan(50);
    planUs = 1000;
    run(20);
    expect([run(250), stats().violations]).toEqual([0, 0]);
    expect(alarms()).not.toContain('fallback');
  });

  test('planning may take nearly a whole frame', () => {
    const { run } = audited(DEMO, {}, { planUs: () => 19_000 });
    run(10);
    expect(run(100)).toBe(0);
  });

  test("the board's clock drift is measured and does no harm", () => {
    const { run, stats } = audited(RIG, {
      'emulator.faults.clockDriftPpm': 800,
      'control.circuit.policy': 'fair',
    });
    run(5);
    expect(run(1500)).toBe(0);
    expect(Math.abs(stats().clockDriftPpm - 800)).toBeLessThan(20);
  });
});

test('under overload the loop keeps its frames, says that the guarantee is off, and counts every drop', () => {
  const { run, stats, alarms } = audited(DEMO, { 'emulator.traffic.load': 2.5 });
  run(5);
  expect(run(300)).toBe(0);
  expect(alarms().sort()).toEqual(['cells-dropped', 'guarantee-off']);
  expect(stats().violations).toBe(0);
  // More than the 104% of the line rate that is proven.
  expect(Number(stats().cellsDelivered) / (305 * 16 * 48_828)).toBeGreaterThan(1.2);
});

describe('the daemon notices', () => {
  test('its own bad plan, and does not push it', () => {
    const { run, stats } = audited(DEMO);
    run(10);
    vi.spyOn(CircuitStage.prototype, 'check').mockReturnValueOnce(['planted']);
    expect(run(10)).toBe(1);
    expect(stats()).toMatchObject({
      violations: 1,
      firstViolation: expect.stringContaining('was not pushed: circuit: planted'),
    });
  });

  test('a board that drops a program which it accepted', () => {
    const { run, stats } = audited(DEMO);
    run(10);
    vi.spyOn(Banks.prototype, 'committedFor').mockReturnValue(undefined);
    run(3);
    expect(stats().firstViolation).toContain('did not run the program that it accepted');
  });

  test('a board that runs an old program again when none came', () => {
    let planUs = 1000;
    const simulation = new Simulation(boardConfig(DEMO), { planUs: () => planUs });
    const { committedFor } = Banks.prototype;
    let last;
    vi.spyOn(Banks.prototype, 'committedFor').mockImplementation(function (frame) {
      return (last = committedFor.call(this, frame) ?? last);
    });
    simulation.run(10);
    expect(simulation.controller.firstViolation).toBeUndefined();
    planUs = 100_000;
    simulation.run(5);
    expect(simulation.controller.firstViolation).toContain('runs a program that this host did not commit');
  });
});

describe('at start it refuses', () => {
  function refusal(changes) {
    try {
      new Simulation(boardConfig(DEMO, changes)).run(100);
    } catch (error) {
      return error.message;
    }
    return 'accepted';
  }

  test('a slow link, and what it says would fit does', () => {
    let baud = 115_200;
    expect(refusal({ 'emulator.baud': baud })).toMatch(
      /room for programs of \d+ bytes \(a link of \d+ baud or a frame of/,
    );
    baud = Number(/link of (\d+) baud/.exec(refusal({ 'emulator.baud': baud }))[1]);
    expect(refusal({ 'emulator.baud': baud })).toBe('accepted');
  });

  test.each([
    [
      { 'emulator.baud': 300_000, 'control.circuit.guaranteedLoad': '0%' },
      'cannot carry a report and a program',
    ],
    [{ 'board.circuit.tableDepth': 20 }, 'board.circuit.tableDepth: '],
    [{ 'board.speedup': 1 }, 'board.speedup: 1.4'],
    [{ 'board.queue': '10MB' }, 'a queue must hold 4 frames'],
    [{ 'emulator.bankSize': '128B' }, 'a bank of'],
  ])('%j', (changes, message) => expect(refusal(changes)).toContain(message));
});
