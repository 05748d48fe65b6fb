import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { configText } from '../src/app/testing/configs.js';
import { eventually, heddle, heddleJson, scratchFile } from './support/processes.js';
import { startRig } from './support/rig.js';

const EXAMPLE = './examples/my-planner.mjs';
const PLAN = ['plan', 'examples/demand.csv', '--reconfig-slots', 20];
const plannerThat = (body) =>
  scratchFile('mine.mjs', `export default ({ ports }) => ({ plan(demand) { ${body} } });`);
const holding = (outputs) => `return { planes: [{ configurations: [{ slots: 5, outputs: ${outputs} }] }] };`;

test('the example plans, alone and among the rest', async () => {
  const schedule = await heddleJson(...PLAN, '--planes', 2, '--algorithm', EXAMPLE);
  expect(schedule).toMatchObject({ algorithm: EXAMPLE, unserved: 0, planes: { length: 2 } });
  const rows = await heddleJson(...PLAN, '--frame-slots', 500, '--algorithm', EXAMPLE, '--compare');
  expect(rows.map(({ algorithm }) => algorithm)).toEqual(expect.arrayContaining(['auto', EXAMPLE]));
  expect(rows.find(({ algorithm }) => algorithm === EXAMPLE).makespan).toBeLessThanOrEqual(500);
});

test('a planner may print, wait and use typed arrays', async () => {
  const path = plannerThat(
    `console.log('thinking'); return (async () => { ${holding('new Int32Array(ports).map((_, input) => input)')} })();`,
  );
  const { stdout, stderr } = await heddle(...PLAN, '--frame-slots', 25, '--algorithm', path, '--json');
  expect([JSON.parse(stdout).makespan, stderr]).toEqual([25, 'thinking\n']);
});

test('a wake-up that comes late, from the answer before, is no timeout', async () => {
  const path = plannerThat(`
    const { answered } = process.getBuiltinModule('node:worker_threads').workerData;
    while (Atomics.notify(answered, 0) === 0);
    return new Promise((resume) => setTimeout(resume, 200)).then(() => { ${holding('Array(ports).fill(-1)')} });`);
  expect(await heddleJson(...PLAN, '--frame-slots', 25, '--algorithm', path)).toMatchObject({ makespan: 25 });
});

test.each([
  ['throws', "throw new Error('no idea');", 'it threw: no idea'],
  ['hangs', 'for (;;);', 'it took over 300 ms'],
  ['exits', 'process.exit(0);', 'it ended its thread'],
  ['returns nothing', '', 'planes: expected a list'],
  ['returns a vast list', holding('new Array(2 ** 31)'), 'may have 1024 items at most'],
  ['uses an output twice', holding('Array(ports).fill(0)'), 'output 0 is used twice'],
  ['leaves cells', holding('Array(ports).fill(-1)'), 'gets 0 slots for'],
])('plan names a planner that %s', async (what, body, cause) => {
  const path = plannerThat(body);
  const patience = what === 'hangs' ? ['--planner-timeout', '300ms'] : [];
  const { status, stdout, stderr } = await heddle(...PLAN, '--algorithm', path, ...patience);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(path);
  expect(stderr).toContain(cause);
});

test('a missing planner is bad input, with its place', async () => {
  const config = scratchFile(
    'b.yaml',
    configText('circuit-16.yaml', { 'control.circuit.algorithm': './no.mjs' }),
  );
  const { status, stderr } = await heddle('simulate', config);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/:\d+: control.circuit.algorithm: there is no file/),
  ]);
});

test('an unknown algorithm is bad usage in a simulation too', async () => {
  const { status, stderr } = await heddle('simulate', 'board-configs/circuit-16.yaml', '--algorithm', 'mine');
  expect([status, stderr]).toEqual([2, expect.stringContaining('unknown algorithm')]);
});

test('in a simulation it carries the traffic, or else auto does', async () => {
  const simulate = (path) =>
    heddleJson('simulate', 'board-configs/circuit-16.yaml', '--frames', 60, '--algorithm', path);
  const [own, broken] = await Promise.all([
    simulate(EXAMPLE),
    simulate(scratchFile('bad.mjs', 'export default (')),
  ]);
  expect(own).toMatchObject({ planner: EXAMPLE, violations: 0, cellsDropped: 0 });
  expect(own).not.toHaveProperty('plannerFailure');
  expect(broken).toMatchObject({ planner: 'auto', violations: 0, cellsDropped: 0 });
  expect(broken.plannerFailure).toMatch(/bad.mjs failed: it threw: .*; auto has taken over/);
});

test('the daemon outlives a planner that hangs, and takes no path over MQTT', async () => {
  const sound = readFileSync(EXAMPLE, 'utf8');
  const path = scratchFile(
    'mine.mjs',
    `let calls = 0;\n${sound.replace('plan(demand) {', '$& while (++calls > 20);')}`,
  );
  const rig = await startRig({ 'control.circuit.algorithm': path, 'commands.enabled': true });
  const daemon = rig.run();
  const { latest, programs, send, alarms } = await rig.watch();
  await eventually(() =>
    expect(latest('alarms')).toContainEqual({ id: 'planner-failed', message: expect.stringContaining(path) }),
  );
  expect(await programs()).toMatchObject({ planner: 'auto', violations: 0 });
  expect(latest('info').families.circuit.algorithm).toBe('auto');

  for (const algorithm of ['./mine.mjs', 'mine.mjs', 'less+./mine.mjs'])
    expect(JSON.stringify(await send('planner', { id: algorithm, algorithm }))).toMatch(
      'only from the configuration',
    );

  writeFileSync(path, sound);
  await send('planner', { id: 'again', algorithm: 'configured' });
  await eventually(() => expect(alarms()).not.toContain('planner-failed'));
  expect(await programs(50)).toMatchObject({ planner: path, violations: 0 });
  expect((await daemon.stop()).status).toBe(0);
});
