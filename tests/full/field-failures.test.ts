import { spawn } from 'node:child_process';
import { chmodSync, closeSync, mkdirSync, openSync, readFileSync, rmdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { StateFile } from '../../src/controller/state-file.js';
import { eventually, HEDDLE, heddle, scratchFile, startProgram } from '../support/processes.js';
import { startRig } from '../support/rig.js';

const QUIET = { 'emulator.traffic.load': 0.1, 'commands.enabled': true };

test('a stalled host costs fallback frames, a stepped wall clock nothing, and a held port names its holder', async () => {
  const rig = await startRig(QUIET);
  const stepper = `const Real = Date; let offset = 0; const steps = [864e5, -2 * 864e5];
    globalThis.Date = class extends Real {
      constructor(...given) { given.length > 0 ? super(...given) : super(Real.now() + offset); }
      static now() { return Real.now() + offset; }
    };
    process.on('SIGUSR2', () => { offset += steps.shift(); console.error('stepped', steps.length); });`;
  const daemon = rig.run({}, ['--import', scratchFile('step.mjs', stepper)]);
  const { programs, seen, send } = await rig.watch();
  const before = await programs();
  for (const left of [1, 0]) {
    daemon.child.kill('SIGUSR2');
    await daemon.printed(new RegExp(`stepped ${left}`));
    await programs(60);
  }
  const stepped = await programs(1);
  expect(stepped).toMatchObject({ sessions: before.sessions, violations: 0, mqttConnected: true });
  expect(stepped.uptimeMilliseconds).toBeGreaterThan(before.uptimeMilliseconds);
  expect(stepped.uptimeMilliseconds).toBeLessThan(864e4);
  expect(seen.state.join()).not.toContain('offline');

  daemon.child.kill('SIGSTOP');
  await sleep(600);
  daemon.child.kill('SIGCONT');
  const after = await programs();
  expect(after.fallbackFrames - stepped.fallbackFrames).toBeGreaterThan(20);
  expect(after.reportsSkipped + after.programsLate).toBeGreaterThan(
    stepped.reportsSkipped + stepped.programsLate,
  );
  expect(after.violations).toBe(0);

  const { status, stderr } = await heddle('init', `${rig.folder}/second.yaml`, '--link', rig.link);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(`board.tty is held by another program: .*process ${daemon.child.pid}`),
  ]);
  expect((await send('status', {})).data.stats.sessions).toBe(after.sessions);
  expect((await heddle('doctor', '--config', rig.config)).stdout).toContain('its daemon is running');
  expect(daemon.output.stderr.split('\n').length).toBeLessThan(after.frames / 10);
});

test('with garbled state, a full disk under the log and no room to save, scheduling goes on', async () => {
  const rig = await startRig(QUIET);
  const config = readFileSync(rig.config, 'utf8');
  writeFileSync(rig.stateFile, '{"vers');
  const full = openSync('/dev/full', 'w');
  const daemon = spawn(process.execPath, [HEDDLE, 'run', '--config', rig.config], {
    stdio: ['ignore', full, full],
  });
  closeSync(full);
  onTestFinished(() => void daemon.kill('SIGKILL'));
  const { programs, alarms, send } = await rig.watch();
  await programs();
  await eventually(() => expect(alarms()).toContain('state-lost'));
  expect([readFileSync(`${rig.stateFile}.kept-1`, 'utf8'), readFileSync(rig.config, 'utf8')]).toEqual([
    '{"vers',
    config,
  ]);

  mkdirSync(`${rig.stateFile}.new`);
  expect(await send('planner', { id: 1, algorithm: 'srf' })).toMatchObject({
    status: 'ok',
    warning: expect.stringContaining('cannot write'),
  });
  await eventually(() => expect(alarms()).toContain('state-unsaved'));
  expect(await programs()).toMatchObject({ planner: 'srf', violations: 0 });
  rmdirSync(`${rig.stateFile}.new`);
  await send('resume', { id: 2 });
  await eventually(() => expect(alarms().join()).not.toContain('state-'));
  expect(new StateFile(rig.stateFile).load().state.stages.circuit.algorithm).toBe('srf');
  daemon.kill('SIGTERM');
  await eventually(() => expect(daemon.exitCode).toBe(0));
});

test('killed in the middle of saving, again and again, it leaves whole state and loses nothing confirmed', async () => {
  const path = scratchFile('state.json');
  const saver = `import { StateFile, NO_STATE } from '${new URL('../../dist/controller/state-file.js', import.meta.url)}';
    const file = new StateFile(process.argv[1]);
    for (let count = file.load().state.stages.count ?? 0; ; console.log(count)) {
      count++;
      await file.save(() => ({ ...NO_STATE, stages: { count, filling: 'x'.repeat(2e6) } }));
    }`;
  for (let round = 0; round < 12; round++) {
    const child = startProgram(process.execPath, ['--input-type=module', '-e', saver, path]);
    await child.printed(/^\d+$/m);
    await sleep(3 * round);
    const confirmed = Number((await child.stop('SIGKILL')).stdout.trim().split('\n').at(-1));
    const { state, problem } = new StateFile(path).load();
    expect([problem, state.stages.filling.length]).toEqual([undefined, 2e6]);
    expect(state.stages.count).toBeGreaterThanOrEqual(confirmed);
  }
});

test('the systemd unit is sound and confined', async () => {
  const unit = scratchFile('heddle@lab.service', readFileSync('deploy/heddle@.service'));
  const analyse = (...args) => startProgram('systemd-analyze', [...args, unit]).ended;
  expect(await analyse('verify')).toEqual({ status: 0, stdout: '', stderr: '' });
  // Exposure is given out of 10, and this threshold out of 100.
  expect((await analyse('security', '--offline=true', '--threshold=20')).status).toBe(0);
});

test('under systemd it says when it is ready, feeds the watchdog, and saves where it is told to', async () => {
  const rig = await startRig(QUIET);
  const told = `${rig.folder}/told`;
  const notify = scratchFile('systemd-notify', `#!/bin/sh\necho "$1" >> "$NOTIFY_SOCKET"\n`);
  chmodSync(notify, 0o755);
  const env = { NOTIFY_SOCKET: told, WATCHDOG_USEC: '1000000', STATE_DIRECTORY: `${rig.folder}/state` };
  const daemon = rig.run({ ...env, PATH: `${dirname(notify)}:${process.env.PATH}` });
  await eventually(() => expect(readFileSync(told, 'utf8')).toMatch(/^READY=1\nWATCHDOG=1\nWATCHDOG=1/));
  expect((await rig.ctl('pause')).status).toBe(0);
  expect((await daemon.stop('SIGTERM')).status).toBe(0);
  expect(readFileSync(told, 'utf8')).toMatch(/STOPPING=1\n$/);

  rig.run({ STATE_DIRECTORY: env.STATE_DIRECTORY });
  const { alarms, latest } = await rig.watch();
  await eventually(() =>
    expect(latest('stats').linkUp && latest('info').board && alarms()).toEqual(['paused']),
  );
  expect(latest('stats').programsRun).toBe(0);
});
