import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readTrafficFile } from '../../src/traffic/read.js';
import { summariesOf } from '../../src/traffic/records.js';
import { heddle, heddleJson, scratchFile } from '../support/processes.js';

// docs/traffic.md credits these data sets. They are not part of the project.
const DATA = process.env.HEDDLE_DATA ?? '../shared/data';
const TOTEM = 'geant-totem/IntraTM-2005';

// File, ports, records; the first matrix's non-zero cells, total, largest row and largest column; the whole total.
test.each([
  ['abilene-text/X01-first12.txt', 12, 12, 144, 1140194554, 298258725, 190209254, 13439150705],
  [`${TOTEM}-01-01-00-30.xml`, 23, 1, 477, 11218422.5231, 1559035.2977, 3073594.222],
  [`${TOTEM}-01-01-00-45.xml`, 23, 1, 475, 10003609.6449, 1345012.8266, 2731731.4132],
  [`${TOTEM}-01-01-01-00.xml`, 23, 1, 472, 10217434.9868, 1378196.8355, 2764339.8666],
  [`${TOTEM}-01-01-01-15.xml`, 23, 1, 472, 10212651.6808, 1329692.578, 2738298.7999],
  [`${TOTEM}-03-01-19-45.xml`, 23, 1, 20, 549984.1957, 549984.1957, 189749.7689],
  ['matrix-market/karate.mtx', 34, 1, 156, 156, 17, 17],
  ['converted/abilene-first12.npy', 12, 12, 143, 1135051961, 265554748, 231104999, 14220574913],
  ['converted/geant-train5-first.mtx', 22, 1, 418, 28949907554, 3626425150, 7336235315],
  ['converted/meta-pod-b-first.mtx', 8, 1, 56, 24370233, 6442523, 5494583],
  ['converted/moe-tokens.npy', 8, 1, 64, 262144, 32768, 77703],
  ['abilene-text/AbileneTM2-first288.txt', 12, 288, 143, 1135051961, 265554748, 231104999, 402988459310],
  ['coflow/FB2010-1Hr-150-0.txt', 150, 526, 1, 1, 1, 1, 35533534],
])('%s has its published totals, plain and gzipped', (name, ...published) => {
  const path = `${DATA}/${name}`;
  for (const each of [path, scratchFile('packed', gzipSync(readFileSync(path)))]) {
    const file = readTrafficFile(each);
    const summaries = [...summariesOf(file)];
    const [{ nonzero, total, maxRow, maxColumn }] = summaries;
    const whole = summaries.reduce((sum, summary) => sum + summary.total, 0);
    const found = [file.ports, file.records, nonzero, total, maxRow, maxColumn, whole];
    published.forEach((figure, index) => expect(Math.abs(found[index] / figure - 1)).toBeLessThan(1e-8));
  }
});

test('the coflow trace keeps its total in windows, and in one window has its published sums', async () => {
  const inWindows = (window) =>
    heddleJson('inspect', `${DATA}/coflow/FB2010-1Hr-150-0.txt`, '--window', window);
  const [minutes, whole] = [await inWindows('1min'), await inWindows('2h')];
  expect(minutes).toMatchObject({ records: 61, total: expect.closeTo(35533534, 1) });
  expect(whole.first).toMatchObject({
    nonzero: 21608,
    maxRow: expect.closeTo(258014, 1),
    maxColumn: expect.closeTo(440422, 1),
  });
});

test("rates become cells by the file's unit, and the smallest flow still gets one", async () => {
  const plan = ['plan', `${DATA}/${TOTEM}-03-01-19-45.xml`, '--reconfig-slots', 1, '--cell', '512B'];
  const { served, planes } = await heddleJson(...plan, '--interval', '20ms');
  const exact = (549984.1957e3 * 0.02) / 8 / 512;
  expect(served).toBeGreaterThan(exact);
  expect(served).toBeLessThan(exact + 20);
  expect(new Set(planes[0].configurations.map(({ outputs }) => outputs[15])).size).toBe(20);
  const unitless = await heddle('plan', 'examples/demand.csv', '--reconfig-slots', 1, '--cell', '64B');
  expect(unitless).toMatchObject({ status: 2, stderr: expect.stringContaining('pass --unit') });
});
