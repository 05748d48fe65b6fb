import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { heddle, heddleJson, scratchFile } from '../support/processes.js';

const FILES = 'src/traffic/testing/files';

test("plan turns SNDlib's bits a second into cells", async () => {
  const cells = ['--cell', '512B', '--interval', '1s', '--reconfig-slots', 1];
  expect(await heddleJson('plan', `${FILES}/sndlib-bitspersec.xml`, ...cells)).toMatchObject({
    served: 1000,
  });
});

test.each([
  ['packets-bytes.csv', /--column \w+/, { total: 9 }],
  ['timed-list.csv', /--layout \w+/, { records: 2, first: { total: 300 }, intervalSeconds: 300 }],
  ['pandas-to-json.json', /--orient \w+/, { total: 8, names: ['a', 'b'] }],
  ['numeric-labels.csv', /--labels \w+/, { ports: 3, total: 22 }],
  ['totals-in-german.csv', /--totals \w+/, { ports: 4, total: 84 }],
])('the option that inspect advises for %s works as printed', async (name, advice, expected) => {
  const { stdout, stderr } = await heddle('inspect', `${FILES}/${name}`);
  const option = advice.exec(stdout + stderr)[0].split(' ');
  expect(await heddleJson('inspect', `${FILES}/${name}`, ...option)).toMatchObject(expected);
});

test('a configuration has the same options as keys', async () => {
  const config = parse(readFileSync('board-configs/line-cards.yaml', 'utf8'));
  const simulate = (keys) => {
    const traffic = { file: `${process.cwd()}/${FILES}/numeric-labels.csv`, ...keys };
    const changed = { ...config, board: { ...config.board, ports: 3 }, emulator: { traffic } };
    return heddle('simulate', scratchFile('board.yaml', stringify(changed)), '--frames', 5);
  };
  expect(await simulate({})).toMatchObject({ status: 2, stderr: expect.stringContaining('--labels both') });
  expect(await simulate({ labels: 'both' })).toMatchObject({ status: 0 });
});
