import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { make, startBoard } from '../../../scripts/boards.js';
import { playFallback } from '../../../src/families/circuit/loop/fallback.js';
import { CircuitModel } from '../../../src/families/circuit/loop/model.js';
import { TableCodec } from '../../../src/families/circuit/loop/table.js';
import { circuitBoardOf } from '../../../src/families/circuit/part.js';
import { Missed } from '../../../src/hil/endings.js';
import { Probe } from '../../../src/hil/probe.js';
import { Random } from '../../../src/kernels/random.js';
import { parseLinkAddress } from '../../../src/link/address.js';
import { dialerFor } from '../../../src/link/dial.js';
import { RESULTS } from '../../../src/protocol/messages.js';
import { unpackProgram } from '../../../src/protocol/program.js';
import { freePort, heddleJson, scratchFile, start, watch } from '../../support/processes.js';
import { randomProgram } from './random-programs.js';

/** The model's configurations for a frame. It plays its fallback a rotation at a time, input by input. */
function configurationsOf(board, frame, program) {
  if (program) return new TableCodec(board).unpack(unpackProgram(program)).planes[0].configurations;
  const configurations = [];
  const serve = (input, output, slots) => {
    if (input === 0) configurations.push({ slots, outputs: [] });
    configurations.at(-1).outputs.push(output);
  };
  playFallback(board, frame, serve, () => {});
  return configurations;
}

/** What the selects must be in each slot of a frame, as the bench logs them. */
function selectsOf(board, configurations) {
  const { ports, frameSlots, reconfigSlots } = board;
  const text = (lit, outputs) => {
    const inputs = outputs.map((_, output) => outputs.indexOf(output));
    return [lit, ...[...outputs, ...inputs].map((port) => (port < 0 ? ports : port))].join(' ');
  };
  const slots = configurations.flatMap(({ slots: count, outputs }) => [
    ...new Array(reconfigSlots).fill(text(0, outputs)),
    ...new Array(count).fill(text(1, outputs)),
  ]);
  return [...slots, ...new Array(frameSlots - slots.length).fill(text(0, new Array(ports).fill(-1)))];
}

function isValid(board, program) {
  try {
    return Boolean(new CircuitModel(board, {}).load(unpackProgram(program)));
  } catch {
    return false;
  }
}

/** The log has every cycle in which a select changed, so this holds every cycle to the model. */
function compareWithModel(path, geometry) {
  const board = circuitBoardOf(geometry);
  const lines = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(' '));
  const programs = new Map();
  const verdicts = [];
  for (const [, frame, number, hex] of lines.filter(([word]) => word === 'commit')) {
    const [result, program] = [RESULTS[number], Buffer.from(hex, 'hex')];
    if (result === 'ok' || result === 'invalid')
      expect(result, hex).toBe(isValid(board, program) ? 'ok' : 'invalid');
    if (result === 'ok') programs.set(Number(frame), program);
    verdicts.push(result);
  }
  const frames = Math.floor(Number(lines.at(-1)[1]) / board.frameSlots);
  const expected = [];
  let last;
  for (let frame = 0; frame < frames; frame++) {
    selectsOf(board, configurationsOf(board, frame, programs.get(frame))).forEach((selects, slot) => {
      if (selects !== last) expected.push(`selects ${frame * board.frameSlots + slot} ${(last = selects)}`);
    });
  }
  const logged = lines
    .filter(([word, slot]) => word === 'selects' && Number(slot) < frames * board.frameSlots)
    .map((words) => words.join(' '));
  const firstWrong = expected.findIndex((line, index) => line !== logged[index]);
  expect(logged[firstWrong]).toBe(expected[firstWrong]);
  expect(logged.length).toBe(expected.length);
  return { frames, programs: programs.size, verdicts };
}

async function startCore(parameters = {}) {
  const log = scratchFile('selects.log');
  const settings = Object.entries(parameters).map(([name, value]) => `-G${name}=${value}`);
  const options = settings.length > 0 && {
    build: `build/firmware-${parameters.PORTS}`,
    variables: [`RTL_OPTIONS=${settings.join(' ')}`],
  };
  const core = await startBoard('rtl', { args: [log], ...options });
  onTestFinished(() => core.stop());
  return { ...core, log };
}

test('the core passes lint, and synthesises with its tables in block RAM', () => {
  expect(make('lint')).toBe('');
  expect(make('resources')).toMatch(/RAMB(18|36)E1 +\d+/);
});

test("under the unmodified daemon, the core's selects are the model's in every cycle", async () => {
  const core = await startCore();
  const port = await freePort();
  const config = { version: 1, name: 'core', link: core.link, mqtt: { port }, dashboard: { enabled: false } };
  const daemon = start('run', '--config', scratchFile('core.yaml', JSON.stringify(config)));
  const stats = await (await watch(`mqtt://127.0.0.1:${port}`, 'core')).programs(150);
  expect(stats).toMatchObject({ violations: 0, cellsDropped: 0 });
  expect(stats.cellsDelivered).toBeGreaterThan(1e6);
  const { geometry } = await heddleJson('window', 'inspect', core.link);
  await daemon.stop();
  await core.stop();
  expect(compareWithModel(core.log, geometry).programs).toBeGreaterThan(150);
});

test.each([
  ['as shipped', {}],
  [
    'with 5 ports and a set-up of one slot',
    {
      PORTS: 5,
      FRAME_SLOTS: 37,
      LINE_CELLS: 20,
      RECONFIG_SLOTS: 1,
      TABLE_DEPTH: 7,
      FRAME_NANOSECONDS: "64\\'d10000000",
    },
  ],
])(
  "on random and damaged programs, the core's verdicts and selects are the model's: %s",
  async (_, parameters) => {
    const core = await startCore(parameters);
    const address = parseLinkAddress(core.link);
    const probe = new Probe({ address, dial: dialerFor(address), patienceMs: 10_000 });
    await probe.hello();
    const random = new Random(1);
    for (let count = 0; count < 300; count++) {
      const frame = (await probe.nextReport().catch(() => undefined))?.status.frame ?? 0;
      await probe
        .push(frame + 1, randomProgram(probe.board.geometry, random))
        .catch((error) => expect(error).toBeInstanceOf(Missed));
    }
    probe.close();
    await core.stop();
    const { frames, programs, verdicts } = compareWithModel(core.log, probe.board.geometry);
    expect(programs).toBeGreaterThan(60);
    expect(frames - programs).toBeGreaterThan(30);
    expect(verdicts.filter((result) => result === 'invalid').length).toBeGreaterThan(30);
  },
);
