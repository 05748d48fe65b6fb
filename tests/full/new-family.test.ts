import { appendFileSync, cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, startProgram } from '../support/processes.js';

const BOARD = `version: 1
name: toy
link: tcp://127.0.0.1:0
board:
  { ports: 4, lineRate: 1Gbps, cell: 64B, frame: 20ms, queue: 100MB, turntable: { darkSlots: DARK } }
control:
  turntable: { mayStandStill: false }
emulator:
  traffic: { file: demand.csv, load: 0.5 }
`;

/** A copy of the sources with the toy's folder, its line in the list and its messages, and no other change. */
function checkoutWithToy() {
  const root = scratchFile('heddle');
  for (const path of ['src', 'scripts', 'hil-tests', 'firmware-bridge', 'package.json', 'tsconfig.json'])
    cpSync(path, join(root, path), { recursive: true, filter: (from) => !/\/(generated|build)$/.test(from) });
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'));
  cpSync('tests/toy-family', join(root, 'src/families/toy'), { recursive: true });
  appendFileSync(join(root, 'src/families/list.yaml'), '- toy\n');
  const proto = join(root, 'firmware-bridge/heddle.proto');
  const messages = readFileSync(proto, 'utf8')
    .replace('  Chip chip = 31;', '$&\n  Turntable turntable = 99;')
    .replace(/ {2}ROUND_LIST = \d+;/, '$&\n  TURN = 99;');
  writeFileSync(proto, `${messages}\nmessage Turntable {\n  uint32 dark_slots = 1;\n}\n`);
  return root;
}

test('a new family reaches the configuration, the emulator, the loop and the catalogue', async () => {
  const cwd = checkoutWithToy();
  const node = (...args) => startProgram(process.execPath, args, { cwd }).ended;
  const heddle = (...args) => node('dist/cli/main.js', ...args);
  const json = async (...args) => {
    const { status, stdout, stderr } = await heddle(...args, '--json');
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  const built = await node('scripts/build.js');
  expect(built.status, built.stderr).toBe(0);
  const demand = [0, 1, 2, 3].map((input) =>
    [0, 1, 2, 3].map((output) => Number(output === (input + 3) % 4)),
  );
  writeFileSync(join(cwd, 'demand.csv'), demand.join('\n'));
  writeFileSync(join(cwd, 'problem.json'), JSON.stringify({ demand }));

  expect(await json('list')).toContainEqual(expect.objectContaining({ id: 'fullest-turn', family: 'toy' }));
  expect(await json('solve', 'fullest-turn', 'problem.json')).toEqual({ turn: 3 });
  const fromLibrary =
    "import('./dist/index.js').then((heddle) => console.log(heddle.explainSystem('fullest-turn').family))";
  expect((await node('-e', fromLibrary)).stdout).toBe('toy\n');

  writeFileSync(join(cwd, 'toy.yaml'), BOARD.replace('DARK', '1000000'));
  expect((await heddle('simulate', 'toy.yaml')).stderr).toMatch(
    'toy.yaml:5: board.turntable: darkSlots must be',
  );
  writeFileSync(join(cwd, 'toy.yaml'), BOARD.replace('DARK', '100'));
  expect((await heddle('schema')).stdout).toMatch('Lost to the turn in each frame');

  // The fallback alone would reach the right outputs in one frame of four, and fall ever further behind.
  const simulated = await json('simulate', 'toy.yaml', '--frames', 200);
  expect(simulated).toMatchObject({ families: ['toy'], turn: 3, violations: 0, cellsDropped: 0 });
  expect(simulated.cellsDelivered).toBeGreaterThan(0.99 * simulated.cellsOffered);
  const live = await json(
    'demo',
    '--config',
    'toy.yaml',
    '--mqtt-port',
    0,
    '--http-port',
    0,
    '--duration',
    '4s',
  );
  expect(live).toMatchObject({ turn: 3, violations: 0 });
  expect(live.cellsDelivered).toBeGreaterThan(0);
}, 300_000);
