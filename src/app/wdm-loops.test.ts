import { afterEach, describe, expect, test, vi } from 'vitest';
import { EdgeCounters } from '../families/wdm/board/counts.js';
import { StepCodec } from '../families/wdm/board/sections.js';
import { Routes } from '../families/wdm/chip/routes.js';
import { SWITCHES } from '../families/wdm/testing/switches.js';
import { contenderOf, studyPoint } from './study.js';
import { driven } from './testing/driven.js';

afterEach(() => vi.restoreAllMocks());

const start = (file, changes, options) => driven(`wdm-${file}.yaml`, changes, options);

/** Every seventh plan takes too long for its frame. */
function sometimesLate() {
  let plans = 0;
  return { planUs: () => (++plans % 7 === 0 ? 50_000 : 2000) };
}

describe('a stepped switch', () => {
  test.each(SWITCHES)('is driven by $design in every frame', ({ design, part }) => {
    const { after } = start('stepped', {
      'board.ports': 6,
      'board.wdmSwitch': part,
      'control.wdm.design': design,
      'control.wdm.pattern': 'random',
    });
    const [before, stats] = [after(10), after(20)];
    expect(stats).toMatchObject({
      violations: 0,
      opticalCollided: 0,
      opticalReordered: 0,
      stalledFrames: before.stalledFrames,
    });
    expect(stats.steppedSlots - before.steppedSlots).toBe(160);
    expect(Number(stats.cellsDelivered) / Number(stats.cellsOffered)).toBeGreaterThan(0.7);
  });

  test('waits out late programs, and then carries the same packets as if none had been', () => {
    const countsAt = (options) => {
      const { after, simulation } = start('stepped', {}, options);
      const countsNow = () => simulation.emulator.board.fabric.tables()['light-counts'];
      while (countsNow()[0] < 240) after(1);
      return { ...after(0), counts: countsNow() };
    };
    const [timely, late] = [countsAt({}), countsAt(sometimesLate())];
    expect(late.counts).toEqual(timely.counts);
    expect(late.violations).toBe(0);
    expect(late.programsLate).toBeGreaterThan(2);
    expect(late.stalledFrames).toBeGreaterThanOrEqual(timely.stalledFrames + late.programsLate);
  });

  test('is emptied for a new host, with every packet counted', () => {
    const { after, simulation } = start('stepped', { 'control.wdm.pattern': 'flood' });
    expect(after(20).cellsQueued).toBeGreaterThan(0n);
    simulation.restartController();
    expect(after(20).violations).toBe(0);
    expect(after(0).steppedSlots).toBeGreaterThan(50);
  });

  test('never gets a setting that was spoilt in packing', () => {
    const { after } = start('stepped');
    after(10);
    const { pack } = StepCodec.prototype;
    vi.spyOn(StepCodec.prototype, 'pack').mockImplementationOnce(function (steps) {
      return pack.call(this, {
        ...steps,
        slots: steps.slots.map((moves) => moves.map((move) => ({ ...move, to: move.to % 4 }))),
      });
    });
    expect(after(12)).toMatchObject({
      violations: 1,
      opticalCollided: 0,
      firstViolation: expect.stringMatching(/not pushed.*collide/),
    });
    expect(after(0).steppedSlots).toBeGreaterThan(0);
  });

  test('that sends a packet astray is caught within the frame', () => {
    const { after } = start('stepped', { 'emulator.faults.supervised': { kind: 'wrong-output', slot: 50 } });
    expect(after(30)).toMatchObject({
      violations: 1,
      firstViolation: expect.stringMatching('between slots 48 and 56'),
    });
  });

  test.each([
    [{ 'control.wdm.design': 'mpwfpp' }, 'takes segment-expanding'],
    [{ 'control.wdm.parameters': { distance: 2 } }, 'fixes distance at 1'],
    [{ 'control.wdm.parameters': { conversion: '0-2 0-2 1-3 2-3' } }, "past the board's distance"],
    [{ 'emulator.baud': 115_200 }, 'baud'],
    [{ 'board.wdmSwitch.inputSlots': 2 }, 'only one of these'],
    [{ 'board.ports': 10 }, 'multiple of wavelengths'],
    [{ 'board.lineRate': '10Gbps' }, 'slow the board'],
  ])('is refused with %o', (changes, message) => {
    expect(() => start('stepped', changes).after(5)).toThrow(message);
  });
});

describe("OpCut's depth", () => {
  test.each([
    ['timely', {}],
    ['late', sometimesLate()],
  ])('follows a ramp of load in order, with %s programs', (_how, options) => {
    const { after } = start('depth', {}, options);
    const depths = Array.from({ length: 16 }, () => after(10).depth);
    expect([depths[2], Math.max(...depths), depths.at(-1)]).toEqual([0, 3, 0]);
    expect(after(0)).toMatchObject({ violations: 0, opticalReordered: 0, cellsDropped: 0n });
    expect(after(0).alarms['cut-through-collapse']).toBeUndefined();
  });

  test('stays where it is without a host', () => {
    const { after, simulation } = start('depth');
    after(10);
    simulation.controller.stop();
    after(70);
    expect([...simulation.emulator.board.fabric.tables()['pipeline-depth']]).toEqual([0, 0, 0]);
  });

  test('a flood raises the alarm', () => {
    expect(
      start('depth', { 'control.wdm.pattern': 'flood' }).after(50).alarms['cut-through-collapse'],
    ).toMatch(/depth 3 .* offered 100%/);
  });

  test('a reordering that the board reports is a violation', () => {
    const { after } = start('depth');
    after(10);
    const { tables } = EdgeCounters.prototype;
    vi.spyOn(EdgeCounters.prototype, 'tables').mockImplementationOnce(function () {
      this.counts.reordered++;
      return tables.call(this);
    });
    expect(after(3).firstViolation).toMatch('out of order');
  });
});

describe('admission', () => {
  test('names the overloaded set, and admits flows only to other outputs', () => {
    const { after, ask } = start('admission');
    after(5);
    expect(ask('admit-rate', { input: 1, wavelength: 4, output: 2, rate: 0.2 }).reason).toMatch(
      'not been measured',
    );
    expect(after(55).alarms.inadmissible).toMatch(
      /output 0,.* wavelengths 0, 1 brought 1\.3\d times what channels 0, 1, 2 can/,
    );
    expect(ask('admit-rate', { input: 1, wavelength: 4, output: 0, rate: 0.2 }).reason).toMatch(
      'wavelengths 0, 1 would',
    );
    expect(ask('admit-rate', { input: 1, wavelength: 4, output: 2, rate: 0.2 }).data.rate).toBe(0.2);
  });

  test('counts flows that have not begun, and remembers them through a reboot', () => {
    const { after, ask, simulation } = start('admission', {
      'control.wdm.pattern': '',
      'emulator.traffic.load': 0.04,
    });
    const admit = (input, rate = 0.7) => ask('admit-rate', { input, wavelength: 0, output: 3, rate });
    expect(after(30).alarms).toEqual({});
    expect([admit(0).kind, admit(1).kind]).toEqual(['done', 'done']);
    expect(admit(0, 0.3).reason).toMatch('wavelength 0 of input 0');
    simulation.emulator.reboot();
    after(100);
    expect(admit(2).reason).toMatch(/wavelengths 0 would bring 1\.0\d times what channels 0, 1/);
    expect(ask('release-rate', { input: 0, wavelength: 0, output: 3 }).data.flows).toHaveLength(1);
    expect(admit(2).kind).toBe('done');
    expect(admit(4).isInvalid).toBe(true);
  });
});

describe('a chip', () => {
  const darkened = ({ emulator }) => emulator.board.fabric.tables()['chip-counts'][3];

  test.each(['adaptive', 'energy', 'hops'])(
    'is routed by %s around a link that fails, and over it once mended',
    (routing) => {
      const failures = [{ link: '1,1.east', frame: 40, until: 110 }];
      const { after, simulation } = start(
        'chip',
        { 'control.chip.routing': routing, 'emulator.chip.failures': failures },
        sometimesLate(),
      );
      const hashes = () => simulation.emulator.board.fabric.tables()['route-hashes'];
      expect(after(39)).toMatchObject({ staleTables: 0, failedLinks: 0 });
      const whole = hashes();
      expect(after(16)).toMatchObject({
        staleTables: 0,
        failedLinks: 1,
        alarms: { 'link-failed': expect.stringMatching('5.1–6.2') },
      });
      const lost = darkened(simulation);
      expect(lost).toBeGreaterThan(0);
      expect(after(50)).toMatchObject({ chipDeadLinkLoss: 0, violations: 0 });
      expect(darkened(simulation)).toBe(lost);
      expect(after(25).staleTables).toBe(0);
      expect(hashes()).toEqual(whole);
    },
  );

  test('says when cut links divide it, and a new host pushes nothing that the board has', () => {
    const { after, ask, simulation } = start('chip', {}, sometimesLate());
    after(10);
    for (const port of [1, 3]) ask('cut-link', { router: 0, port });
    expect(after(30)).toMatchObject({
      unreachablePairs: 22,
      violations: 0,
      alarms: { 'chip-divided': expect.any(String) },
    });
    expect(ask('cut-link', { router: 0, port: 2 }).isInvalid).toBe(true);
    ask('mend-link', { router: 1, port: 2 });
    expect(after(30)).toMatchObject({ unreachablePairs: 0, failedLinks: 1, staleTables: 0 });
    simulation.restartController();
    expect(Math.max(...Array.from({ length: 10 }, () => after(1).programBytes ?? 0))).toBe(0);
  });

  test('gets no table that fails the walk', () => {
    const { candidates, ways } = Routes.prototype;
    vi.spyOn(Routes.prototype, 'candidates').mockImplementation(function (entry) {
      return (entry.name === 'local' ? ways : candidates).call(this, entry);
    });
    expect(start('chip').after(10)).toMatchObject({
      cellsOffered: 0n,
      firstViolation: expect.stringMatching('not on a shortest path'),
    });
  });

  test.each([
    [{ 'emulator.chip': undefined }, 'needs emulator.chip'],
    [{ 'board.ports': 9 }, 'has 12 routers'],
    [{ 'emulator.chip.failures': [{ link: '0,0.west', frame: 1 }] }, 'no link'],
  ])('is refused with %o', (changes, message) => {
    expect(() => start('chip', changes)).toThrow(message);
  });
});

test('in a study OpCut meets the same cells as the ideal switch, and waits longer', async () => {
  const [ideal, opcut] = await Promise.all(
    ['output-buffered', 'opcut-pipelined:depth=2'].map(async (name) =>
      studyPoint({
        contender: await contenderOf(name, 8),
        load: 0.6,
        pattern: 'random',
        slots: 1000,
        runs: 2,
        seed: 1,
      }),
    ),
  );
  expect(opcut).toMatchObject({ offeredLoad: ideal.offeredLoad, saturated: false, violations: 0 });
  expect(opcut.meanDelaySlots).toBeGreaterThan(ideal.meanDelaySlots + 2);
});
