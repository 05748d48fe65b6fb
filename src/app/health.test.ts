import { afterEach, describe, expect, test, vi } from 'vitest';
import { Decider } from '../controller/decider.js';
import { Banks } from '../emulator/banks.js';
import { Board } from '../emulator/board.js';
import { BOARD_CONFIGS } from './testing/configs.js';
import { driven } from './testing/driven.js';

const RIG = 'circuit-per-port.yaml';
const SMALL = {
  'board.ports': 4,
  'board.frame': '100ms',
  'board.queue': '10GB',
  'emulator.traffic.load': 0.01,
};
/** With frames of 100 ms, the alarm takes 26. */
const LONG_ENOUGH = 30;

afterEach(() => vi.restoreAllMocks());

/** `alter` sees each message of the board, and gives what to send in its place, if anything. */
function tamper(alter) {
  const { send } = Board.prototype;
  vi.spyOn(Board.prototype, 'send').mockImplementation(function (session, body) {
    const altered = alter(body, this);
    if (altered) send.call(this, session, altered);
  });
}

const answerCommits = (result) =>
  vi.spyOn(Banks.prototype, 'commit').mockReturnValue({ result, received: 0 });
const tearReports = () =>
  tamper((body) => (body.kind === 'status' ? { ...body, parts: body.parts + 1 } : body));

function rig() {
  const host = { planUs: 1000 };
  const board = driven(RIG, SMALL, { planUs: () => host.planUs });
  return { ...board, host, controller: board.simulation.controller };
}

describe.each([
  ['from the start', 2],
  ['after a good start', 20],
])('%s', (_, goodFrames) => {
  test.each([
    ['sends no reports', () => tamper((body) => body.kind === 'reply' && body)],
    ['do not arrive whole', tearReports],
    ['planning takes too long', (host) => (host.planUs = 450_000)],
    [
      'fail their check',
      () => vi.spyOn(Decider.prototype, 'runStages').mockImplementation(() => JSON.parse('')),
    ],
    ['planning and pushing together', () => answerCommits('late')],
    ['are not committed', () => answerCommits('bad-crc')],
    [
      'are not committed',
      () => vi.spyOn(Banks.prototype, 'write').mockReturnValue({ result: 'ok', received: 0 }),
    ],
    ['refuses the programs as "invalid"', () => answerCommits('invalid')],
    ['refuses the programs as "taken"', () => answerCommits('taken')],
    ['refuses the programs as "early"', () => answerCommits('early')],
    ['does not run them', () => answerCommits('ok')],
  ])('the alarm says: %s', (cause, breakIt) => {
    const { after, host, controller } = rig();
    after(goodFrames - 1);
    breakIt(host);
    expect(after(LONG_ENOUGH).alarms['no-programs']).toContain(cause);
    expect(controller.isDriving).toBe(false);
    vi.restoreAllMocks();
    host.planUs = 1000;
    expect(after(LONG_ENOUGH).alarms['no-programs']).toBeUndefined();
    expect(controller.isDriving).toBe(true);
  });
});

test('a board that resets at its first program is never called healthy', () => {
  const { after, simulation, controller } = rig();
  vi.spyOn(Banks.prototype, 'commit').mockImplementation(() => {
    simulation.emulator.reboot();
    return { result: 'ok', received: 0 };
  });
  after(LONG_ENOUGH);
  for (let frame = 0; frame < 20; frame++) {
    const { alarms } = after(1);
    expect(alarms['link-down'] ?? alarms['no-programs']).toContain('session');
    expect(controller.isDriving).toBe(false);
  }
});

test('a planning thread that never prepares for the board is an alarm', () => {
  const { after, controller } = rig();
  vi.spyOn(controller.options.planning, 'ask').mockReturnValue();
  expect(after(110).alarms).toEqual({ 'no-programs': expect.stringContaining('planning thread') });
});

test.each([
  [4, ['fallback'], true],
  [4 / 3, ['fallback', 'no-programs'], false],
])('with one report in %f torn, the alarms are %j', (period, ids, isDriving) => {
  const { after, controller } = rig();
  tamper((body) => !(body.kind === 'table-part' && body.frame % 4 < 4 / period) && body);
  const { alarms } = after(100);
  expect(alarms).toEqual(Object.fromEntries(ids.map((id) => [id, expect.stringContaining('arrive whole')])));
  expect(controller.isDriving).toBe(isDriving);
});

test('a pause is its own alarm and no other, and counts as healthy until a resume has had its time', () => {
  const { after, controller } = rig();
  controller.isPaused = true;
  expect([Object.keys(after(LONG_ENOUGH).alarms), controller.isDriving]).toEqual([['paused'], true]);
  controller.isPaused = false;
  for (let frame = 0; frame < 10; frame++)
    expect([after(1).alarms, controller.isDriving]).toEqual([{}, true]);
  controller.isPaused = true;
  tearReports();
  after(LONG_ENOUGH);
  controller.isPaused = false;
  after(LONG_ENOUGH);
  expect(controller.isDriving).toBe(false);
});

test('a long lead, long frames and a reboot raise no false alarm', () => {
  const { after, simulation } = driven(RIG, {
    ...SMALL,
    'board.frame': '1s',
    'control.leadFrames': 8,
    'emulator.banks': 8,
  });
  for (let frame = 0; frame < 50; frame++) {
    if (frame === 25) simulation.emulator.reboot();
    expect(after(1).alarms).toEqual({});
  }
  expect(simulation.controller.isDriving).toBe(true);
});

test.each(BOARD_CONFIGS)('%s is healthy from its first program on, and not before', (name) => {
  const { after, simulation } = driven(name);
  for (let frame = 0; frame < 7; frame++) {
    const { alarms, programsRun } = after(1);
    expect([alarms.fallback, alarms['no-programs']]).toEqual([undefined, undefined]);
    expect(simulation.controller.isDriving).toBe(programsRun > 0);
  }
  expect(simulation.controller.isDriving).toBe(true);
});
