import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { loadConfig } from '../config/load.js';
import { lettersOf } from '../contract/about.js';
import { loadSystems } from '../families/index.js';
import { solve } from '../index.js';
import { runCommand } from './program.js';
import { argumentsFrom } from './support/command-words.js';

const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, text) {
  if (text !== undefined) writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function heddle(line, ...more) {
  const spies = ['log', 'error'].map((name) =>
    vi
      .spyOn(console, name)
      .mockReset()
      .mockImplementation(() => undefined),
  );
  await runCommand([...line.split(' '), ...more]);
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  const [stdout, stderr] = spies.map(({ mock }) => mock.calls.join('\n'));
  return { status, stdout, stderr };
}

async function json(line, ...more) {
  const { status, stdout, stderr } = await heddle(line, ...more, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const RATES = file('rates.csv', ',Rome,Oslo,Bern\nRome,0,60,10\nOslo,20,0,50\nBern,40,0,0\n');
const boardText = (more = '') => `version: 1
name: lab
link: tcp://127.0.0.1:1
board: { ports: 3, lineRate: 100G, cell: 1250 bytes, frame: 3 ms, queue: 1GB, circuit: { reconfig: 10us, tableDepth: 8 } }
${more}`;
const BOARD = file('board.yaml', boardText());
const SWITCH = '--line-rate 100G --reconfig 10us --frame 3ms';

describe('plan', () => {
  test('answers in time and Gb/s, and the same from flags, from a configuration and from slots', async () => {
    const answer = await json(`plan ${RATES} ${SWITCH} --cell 1250B --unit Gb/s`);
    expect(answer).toMatchObject({
      slotNanoseconds: 100,
      reconfigSlots: 100,
      frameSlots: 30_000,
      served: 54_000,
    });
    expect(answer).toMatchObject({
      offeredGbps: 180,
      servedGbps: 180,
      makespanMicroseconds: answer.makespan / 10,
    });
    expect(await json(`plan ${RATES} --config ${BOARD} --unit Gbps`)).toEqual(answer);
    expect(answer).toMatchObject(
      await json(`plan ${RATES} --reconfig-slots 1e2 --frame-slots 30k --scale 300`),
    );
    const { stdout } = await heddle(`plan ${RATES} --config ${BOARD} --unit Gbps`);
    expect(stdout).toMatch(/busiest port +70 Gb\/s, 70% of its line rate\ncarried +180 Gb\/s/);

    const saved = file('schedule.json', JSON.stringify(answer));
    const verify = (more) => heddle(`verify ${saved} --demand ${RATES} --config ${BOARD} --unit Gbps${more}`);
    expect([(await verify('')).status, (await verify(' --frame 2ms')).status]).toEqual([0, 1]);
  });

  test.each([
    ['--unit GB --interval 8s', 180, /^$/],
    ['--load 35%', 90, /^$/],
    ['--unit 375kB', 180, /taken as the traffic of one frame/],
    ['--unit cells --scale 300', 180, /^$/],
    ['--scale 300', 180, /states no unit, so its values are taken as cells of 1.25 kB/],
  ])('with %s, it offers %d Gb/s', async (options, gbps, remark) => {
    const { stdout, stderr } = await heddle(`plan ${RATES} --config ${BOARD} ${options} --json`);
    expect([JSON.parse(stdout).offeredGbps, stderr]).toEqual([gbps, expect.stringMatching(remark)]);
  });

  test("keeps to a configuration's table, and takes a packet switch's rate", async () => {
    const shallow = file('shallow.yaml', boardText().replace('tableDepth: 8', 'tableDepth: 1'));
    const { planes, unserved } = await json(`plan ${RATES} --config ${shallow} --unit Gbps`);
    expect([planes[0].configurations.length, unserved]).toEqual([1, 9000]);
    const hybrid = (rate) => json(`plan ${RATES} --config ${BOARD} --unit Gbps --packet-rate ${rate}`);
    expect(await hybrid('10G')).toEqual(await hybrid('10%'));
  });

  test.each([
    ['--reconfig 10us', '--reconfig needs --line-rate'],
    ['--reconfig-slots 5 --packet-rate 100M', '--packet-rate needs --line-rate'],
    [
      '--line-rate 100G --reconfig 25ms --frame 3ms',
      'a frame of 3 ms leaves no time after a reconfiguration of 25 ms',
    ],
    ['--line-rate 100G --reconfig 10us --unit Gbps', 'holds rates; pass --frame or --interval'],
    ['--line-rate 100G --reconfig 10us --load 80%', '--load is a share of a frame'],
    ['--config board-configs/crossbar-islip.yaml', 'describes no circuit switch'],
  ])('refuses %s', async (options, cause) => {
    expect(await heddle(`plan ${RATES} ${options}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});

describe('port names', () => {
  test('reach the table, the JSON and the picture, and stay text there', async () => {
    const names = ['<script>&', 'Esc\x1b[31m', 'London'];
    const path = file(
      'names.json',
      JSON.stringify(names.map((src, at) => ({ src, dst: names[(at + 1) % 3], value: 500 }))),
    );
    const { stdout } = await heddle(`plan ${path} --reconfig-slots 2 --svg ${file('names.svg')}`);
    expect(stdout).toMatch(
      /slots +<script>& +Esc\uFFFD\[31m +London\n +500 +Esc\uFFFD\[31m +London +<script>&/,
    );
    expect((await json(`plan ${path} --reconfig-slots 2`)).portNames).toEqual(names);
    await json(`plan ${path} --reconfig-slots 2 --fabric crossbar --svg ${file('fabric.svg')}`);
    expect(readFileSync(file('fabric.svg'), 'utf8')).toContain('>0: &#60;script&#62;&#38;<');
    const svg = readFileSync(file('names.svg'), 'utf8');
    expect([
      svg.includes('London to &#60;script&#62;&#38;:'),
      svg.includes('<script'),
      svg.includes('\x1b'),
    ]).toEqual([true, false, false]);
  });

  test("place a file's traffic on the ports as they are cabled", async () => {
    const cabled = file(
      'cabled.yaml',
      boardText('portNames: [oslo, spare, Bern, Rome]').replace('ports: 3', 'ports: 4'),
    );
    const { planes, portNames } = await json(`plan ${RATES} --config ${cabled} --unit Gbps`);
    expect([portNames, planes[0].configurations[0].outputs]).toEqual([
      ['oslo', 'spare', 'Bern', 'Rome'],
      [2, -1, 3, 0],
    ]);
    const { inputs } = await json(`simulate ${cabled} --traffic ${RATES} --unit Gbps --frames 100`);
    expect(inputs.map(({ utilisationPercent }) => Math.round(utilisationPercent / 10))).toEqual([7, 0, 4, 7]);
    const other = file('other.yaml', boardText('portNames: [Oslo, Bern, Kiev]'));
    expect((await heddle(`plan ${RATES} --config ${other}`)).stderr).toContain(
      'has a port "Rome", which is not in',
    );
  });

  test.each([
    ['[a, b]', 'has 2 names, but board.ports is 3'],
    ['[a, b, a]', 'has "a" twice'],
    ['[a, b, "\\e"]', 'characters that can be printed'],
  ])('%s is refused', async (names, cause) => {
    await expect(loadConfig(file('bad.yaml', boardText(`portNames: ${names}`)))).rejects.toThrow(cause);
  });

  test('stand for ports in a command, unless digits could be either', () => {
    const drain = { name: 'drain', arguments: { properties: { port: { type: 'integer' } } } };
    const port = (word) => argumentsFrom([word], drain, ['1', '2', 'a=b', '@c: [', '77']).port;
    expect(['a=b', '@c: [', '77', '0', 'port=1', 'port=77'].map(port)).toEqual([2, 3, 4, 0, 1, 4]);
    expect(() => port('1')).toThrow('1 is the number of one port and the name of port 0');
    expect(() => port('Rome')).toThrow('there is no port "Rome"');
  });
});

describe('simulate', () => {
  const run = (options) => heddle(`simulate ${BOARD} --traffic ${RATES} --frames 50 --json${options}`);

  test('replays a file at its own rates, and says when it does not', async () => {
    const own = await run(' --unit Gb/s');
    expect([JSON.parse(own.stdout), own.stderr]).toMatchObject([
      { offeredGbps: 180, replayLoad: 0.7, replayScale: 1 },
      '',
    ]);
    expect((await run(' --unit GB --interval 8s --own-rates')).stdout).toBe(own.stdout);
    const halved = await run(' --unit Gb/s --load 35%');
    expect(JSON.parse(halved.stdout)).toMatchObject({ offeredGbps: 90, replayScale: 0.5 });
    expect(halved.stderr).toMatch(
      /rescaled so that its busiest port peaks at 35 Gb\/s.* it peaks at 70 Gb\/s/,
    );
    expect((await run('')).stderr).toMatch(/rescaled .* 80% of the line rate/);
  });

  test.each([
    [' --own-rates', 'does not state its unit'],
    [' --unit MB', 'pass --interval'],
    [' --unit Tb/s', 'over 16 times the line rate; check its unit'],
  ])('refuses%s', async (options, cause) => {
    expect(await run(options)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});

test('keys take the spellings that flags do', async () => {
  const more = `control: { leadFrames: 2e0, circuit: { guaranteedLoad: 0.05, longestWait: 1k } }
emulator: { bankSize: 250KB, baud: 921.6k, seed: 1_000, traffic: { load: 80% } }`;
  expect(
    await loadConfig(file('spelt.yaml', boardText(more).replace('100G', '10 Gb/s').replace('1GB', '1TB'))),
  ).toMatchObject({
    board: { lineRate: 10e9, queue: 1e12, cell: 1250 },
    control: { circuit: { guaranteedLoad: 50, longestWait: 1000 } },
    emulator: { bankSize: 250_000, baud: 921_600, seed: 1000, traffic: { load: 0.8 } },
  });
  await expect(loadConfig(file('spelt.yaml', boardText('emulator: { seed: 50% }')))).rejects.toThrow(
    'a whole number',
  );
  const problem = { ports: 4, slots: '1k', load: '50%' };
  expect(solve('islip', problem)).toEqual(solve('islip', { ports: 4, slots: 1000, load: 0.5 }));
  expect(problem.load).toBe('50%');
});

test('the sample configuration loads, and the sample list is planned by name', async () => {
  expect(await loadConfig('src/traffic/testing/files/spellings.yaml')).toMatchObject({
    board: { lineRate: 10e9, queue: 250_000 },
    emulator: { traffic: { load: 0.8 } },
  });
  const { stdout } = await heddle('plan src/traffic/testing/files/named-list.csv --reconfig-slots 1e5');
  expect(stdout).toMatch(/slots +Berlin +London +Madrid +Paris\n.* Madrid +Paris +London +Berlin/);
});

describe('init', () => {
  test('every template gives a configuration that loads, under the name asked for', async () => {
    const templates = await json('init --templates');
    expect(templates.map(({ name }) => name)).toEqual(expect.arrayContaining(['optical', 'line-cards']));
    for (const { name } of templates) {
      await json(`init ${file(`${name}.yaml`)} --template ${name} --name 007 --link tcp://127.0.0.1:9`);
      expect(await loadConfig(file(`${name}.yaml`)), name).toMatchObject({ name: '007', link: { port: 9 } });
    }
  });

  test('the optical template takes a switch and a traffic file, and carries that traffic', async () => {
    const path = file('mine.yaml');
    await json(`init ${path} --traffic ${RATES} --unit Gb/s --line-rate 100G --reconfig 25ms`);
    const result = await json(`simulate ${path} --frames 30`);
    expect(result).toMatchObject({ portNames: ['Rome', 'Oslo', 'Bern'], lossPercent: 0, replayScale: 1 });
    expect(await heddle(`init ${file('no.yaml')} --reconfig 25ms --frame 3ms`)).toMatchObject({ status: 2 });
    expect(existsSync(file('no.yaml'))).toBe(false);
  });
});

describe('the catalogue', () => {
  test('list filters, and list and explain fit 80 columns', async () => {
    const found = await json('list --family wdm --role sizing');
    expect(found.map(({ id }) => id)).toContain('wdm-sizing');
    expect(found.filter(({ family, roles }) => family !== 'wdm' || !roles.includes('sizing'))).toEqual([]);
    vi.stubEnv('COLUMNS', '80');
    for (const line of [
      'list',
      'explain circuit',
      'explain crossbar',
      'explain sphsd-tail',
      'init --templates',
    ]) {
      const lines = (await heddle(line)).stdout.split('\n').filter((each) => !/heddle |\.md$/.test(each));
      expect(Math.max(...lines.map(({ length }) => length)), line).toBeLessThanOrEqual(80);
    }
    vi.unstubAllEnvs();
  });

  test('explain takes a family, and defines every letter that stands alone in a formula', async () => {
    expect((await heddle('explain circuit')).stdout).toMatch(/δ +the reconfiguration delay/);
    expect((await heddle('explain lb-edf')).stdout).toMatch(/L +the most flows at one input/);
    expect([
      (await json('explain crossbar')).family,
      (await json('explain crossbar --family')).family,
    ]).toEqual(['multistage', 'crossbar']);
    const systems = await loadSystems();
    const undefinedLetters = systems.list().flatMap((system) => {
      const about = systems.about(system.family);
      expect(existsSync(`docs/${about.page}`)).toBe(true);
      const text = `${system.summary} ${system.guarantee}`.replace(/'s\b|\b(X2|2X)\b/g, '');
      const letters = (text.match(/\p{L}+/gu) ?? []).filter((word) => /^[^aA]$/u.test(word));
      return letters
        .filter((letter) => !(letter in lettersOf(system, about)))
        .map((letter) => `${system.id}: ${letter}`);
    });
    expect(undefinedLetters).toEqual([]);
  });
});
