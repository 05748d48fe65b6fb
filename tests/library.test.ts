import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { heddleJson, scratchFile, startProgram } from './support/processes.js';

/** Runs a program of a user's, which must end by itself, and gives what it returns. */
async function run(body) {
  const program = `import * as heddle from 'heddle';\nconsole.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { status, stdout, stderr } = await startProgram(process.execPath, [
    '--input-type=module',
    '-e',
    program,
  ]).ended;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const BOARD = 'board-configs/tree-fair-frame.yaml';
const dataOf = (path) => parse(readFileSync(path, 'utf8'));

test('simulate gives what the command prints, from a file or from data', async () => {
  const [printed, results] = await Promise.all([
    heddleJson('simulate', BOARD, '--frames', 20, '--seed', 3),
    run(
      `return Promise.all(${JSON.stringify([BOARD, dataOf(BOARD)])}
        .map((config) => heddle.simulate(config, { frames: 20, seed: 3 })));`,
    ),
  ]);
  expect(results).toEqual([printed, printed]);
});

test('bad data is an InputError that names the key', async () => {
  const message = await run(
    `return heddle.simulate({ version: 1, name: 'a', link: 5 })
      .catch((error) => error instanceof heddle.InputError && error.message);`,
  );
  expect(message).toBe('configuration: link: expected text, found 5');
});

test('a program reads traffic, plans it and draws the schedule as the command does', async () => {
  const svg = scratchFile('plan.svg');
  await heddleJson('plan', 'examples/demand.csv', '--reconfig-slots', 20, '--svg', svg);
  const drawn = await run(`
    const file = heddle.readTrafficFile('examples/demand.csv');
    const options = { ports: file.ports, reconfigSlots: 20, portNames: file.names };
    return heddle.drawSchedule(heddle.createPlanner(options).plan(file.matrix(0)), file.matrix(0), options);`);
  expect(drawn).toBe(readFileSync(svg, 'utf8'));
});

test('a program starts and stops the daemon twice, and is then free to end', async () => {
  const config = { ...dataOf('board-configs/circuit-16.yaml'), log: { level: 'silent' } };
  config.control = { circuit: { algorithm: './examples/my-planner.mjs' } };
  const seen = await run(`
    const seen = [];
    for (const turn of [1, 2]) {
      const daemon = await heddle.startDaemon(${JSON.stringify(config)}, { emulate: true, mqttPort: 0, httpPort: 0 });
      while (!(daemon.status().stats.cellsDelivered > 0 && daemon.status().state === 'online')) await new Promise((resolve) => setTimeout(resolve, 20));
      const health = () => fetch(daemon.dashboardUrl + 'healthz').then(({ status }) => status, () => 'closed');
      seen.push([turn, daemon.status().stats.violations, await health(), await daemon.stop().then(health)]);
    }
    return seen;`);
  expect(seen).toEqual([
    [1, 0, 200, 'closed'],
    [2, 0, 200, 'closed'],
  ]);
});
