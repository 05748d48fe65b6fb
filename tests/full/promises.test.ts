// Everything in tests/released was made by commit ef2ad9a. Add to it at a release, and never change it.
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { emulatedBoard } from '../../src/app/emulation.js';
import { controlSettings } from '../../src/app/from-config.js';
import { geometryOf } from '../../src/config/geometry.js';
import { loadConfig } from '../../src/config/load.js';
import { Decider } from '../../src/controller/decider.js';
import { StateFile } from '../../src/controller/state-file.js';
import { heddle, heddleJson } from '../support/processes.js';
import * as library from '../../dist/index.js';

const released = (name) => `tests/released/${name}`;
const read = (name) => JSON.parse(readFileSync(released(name), 'utf8'));
const missing = (promised, present) => promised.filter((name) => !present.includes(name));

test('every export and every system is still there', () => {
  const { values, types, systems } = read('exports.json');
  expect(missing(values, Object.keys(library))).toEqual([]);
  const program = ts.createProgram(['dist/index.d.ts'], { module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const declared = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile('dist/index.d.ts')),
  );
  expect(
    missing(
      [...values, ...types],
      declared.map(({ name }) => name),
    ),
  ).toEqual([]);
  expect(
    missing(
      systems,
      library.listSystems().flatMap(({ id, aliases }) => [id, ...aliases]),
    ),
  ).toEqual([]);
});

test.each(Object.entries(read('flags.json')))('heddle %s keeps its flags', async (command, flags) => {
  const { stdout, status } = await heddle(...command.split(' '), '--help');
  const [, usage] = /^Usage: heddle (.*)/.exec(stdout);
  expect(missing(command.split(' '), usage.split(/[ |]/))).toEqual([]);
  const offered = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+(?: [<[][^>\]]*[>\]])?)/gm)].map(
    ([, flag]) => flag,
  );
  expect([status, missing(flags, offered)]).toEqual([0, []]);
});

test.each(Object.entries(read('boards.json')))(
  '%s means the same board, with its commands and stats',
  async (name, board) => {
    const config = await loadConfig(released(`configs/${name}`));
    expect(geometryOf(config.board)).toEqual(board.geometry);
    const { commands } = new Decider().commission(emulatedBoard(config), controlSettings(config));
    expect(
      missing(
        board.commands,
        commands.map((command) => command.name),
      ),
    ).toEqual([]);
    const stats = await heddleJson('simulate', released(`configs/${name}`), '--frames', 30);
    expect(missing(board.stats, Object.keys(stats))).toEqual([]);
  },
);

test("the daemon's stats keep their fields", async () => {
  const config = released('configs/line-cards.yaml');
  const stats = await heddleJson(
    'demo',
    '--config',
    config,
    '--mqtt-port',
    0,
    '--http-port',
    0,
    '--duration',
    '5s',
  );
  expect(missing(read('daemon-stats.json'), Object.keys(stats))).toEqual([]);
});

test.each(readdirSync(released('state')))('the saved state %s is restored whole', async (name) => {
  const stored = read(`state/${name}`);
  expect(new StateFile(released(`state/${name}`)).peek()).toEqual({ state: stored });
  const config = await loadConfig(released(`configs/${name.replace('.json', '.yaml')}`));
  const decider = new Decider(stored.stages);
  expect(decider.commission(emulatedBoard(config), controlSettings(config))).toMatchObject({
    kind: 'accepted',
    unrestored: [],
  });
  // What the stages themselves now hold, and not what they were handed.
  const held = Object.fromEntries(decider.stages.map(({ name: key, stage }) => [key, stage.save?.()]));
  expect(JSON.parse(JSON.stringify(held))).toMatchObject(stored.stages);
});

test.each(JSON.parse(gunzipSync(readFileSync(released('traces.json.gz')))))(
  'a trace of $system from the middle of a run is still right',
  (trace) => {
    expect(library.verifyTrace(trace)).toEqual({ ok: true, slots: 30, firstWrongSlot: null, violations: [] });
  },
);

test('the capture replays, with every message understood', async () => {
  const capture = released('line-cards.capture');
  expect(await heddleJson('capture', 'replay', capture)).toMatchObject(read('capture-replay.json'));
});

test('the schedule is still sound', async () => {
  const fabric = ['--demand', released('demand.csv'), '--reconfig-slots', 20, '--planes', 2];
  expect(await heddleJson('verify', released('schedule.json'), ...fabric)).toEqual({
    ok: true,
    violations: [],
  });
});
