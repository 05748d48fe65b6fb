import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { heddleJson, scratchFile } from '../support/processes.js';

test('a load sweep gives each run as it is alone, with a table and a plot', async () => {
  const [csv, svg] = [scratchFile('s.csv'), scratchFile('s.svg')];
  const run = ['simulate', 'board-configs/circuit-16.yaml', '--frames', 40];
  const [rows, alone] = await Promise.all([
    heddleJson(...run, '--loads', '0.4:1.2:0.4', '--csv', csv, '--svg', svg),
    heddleJson(...run, '--load', 1.2),
  ]);
  expect(rows.map(({ load }) => load)).toEqual([0.4, 0.8, 1.2]);
  expect({ ...rows[2], families: ['circuit'] }).toMatchObject(alone);
  expect(readFileSync(csv, 'utf8')).toMatch(/^load,offeredLoad,.*\n0.4,.*\n0.8,.*\n1.2,.*\n$/);
  expect(readFileSync(svg, 'utf8').match(/<circle/g)).toHaveLength(3 * 7);
});

test('--policies compares the policies at each load', async () => {
  const svg = scratchFile('p.svg');
  const run = ['simulate', 'board-configs/optical-32.yaml', '--frames', 60, '--loads', '0.5,0.9'];
  const rows = await heddleJson(...run, '--svg', svg, '--policies');
  expect(rows.map(({ policy }) => policy).join()).toBe(
    'predictive,predictive,backlog,backlog,forecast,forecast,rotor,rotor,fair,fair',
  );
  expect(rows[0].meanDelayFrames).toBeLessThan(rows[2].meanDelayFrames / 2);
  expect(readFileSync(svg, 'utf8').match(/<circle/g)).toHaveLength(2 * rows.length);
  expect(await heddleJson(...run, '--policies', 'rotor')).toEqual(rows.slice(6, 8));
});
