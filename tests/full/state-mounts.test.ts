import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { checkState } from '../../src/app/checkup/state.js';
import { NO_STATE, StateFile } from '../../src/controller/state-file.js';
import { heddle, HEDDLE, ownNamespace, scratchFile } from '../support/processes.js';
import { findingsOf, smallRig } from '../support/small-rig.js';

/** The host's own mounts are never touched. */
async function ownMounts() {
  const { pid, inside } = await ownNamespace('-m');
  return {
    mount: async (...args) => expect(await inside(['mount', ...args]).ended).toMatchObject({ status: 0 }),
    start: (...args) => inside([process.execPath, HEDDLE, ...args]),
    fromOutside: (path) => `/proc/${pid}/root${path}`,
  };
}

/** A garbled state file on a small disk of its own. */
async function garbledOnDisk() {
  const folder = scratchFile('small disk');
  mkdirSync(folder);
  const { mount, fromOutside } = await ownMounts();
  await mount('-t', 'tmpfs', '-o', 'size=16k', 'tmpfs', folder);
  const file = new StateFile(fromOutside(join(folder, 's')));
  writeFileSync(file.path, '{"vers');
  return { file, remount: (mode) => mount('-o', `remount,${mode}`, folder) };
}

test('with an empty state file mounted on its own, the daemon drives the board and says to mount the folder', async () => {
  const { config, folder, driving } = await smallRig('tcp');
  const path = join(folder, 'rig.state.json');
  writeFileSync(path, '');
  const { mount, start } = await ownMounts();
  await mount('--bind', scratchFile('host.json', ''), path);
  const daemon = start('run', '--config', config);
  await daemon.printed(/"state-lost".*is empty.*mount its folder instead/);
  await driving();
  await heddle('ctl', 'drain', '1', '--config', config);
  await daemon.printed(/"state-unsaved".*mount its folder instead/);
  await daemon.stop();
  await start('run', '--config', config).printed(/"state-lost"/);
  expect(readdirSync(folder).filter((name) => name.startsWith('rig.state.json.'))).toEqual([
    'rig.state.json.kept-1',
  ]);
});

test('doctor warns of a good state file that is mounted on its own, whatever its name', async () => {
  const path = scratchFile('a b\\c.json', '');
  const { config } = await smallRig('tcp', `state: {file: ${JSON.stringify(path)}}\n`);
  const { mount, start } = await ownMounts();
  await mount('--bind', scratchFile('host.json', JSON.stringify({ version: 1, ...NO_STATE })), path);
  const { state } = await findingsOf(start('doctor', '--json', '--config', config));
  expect(state).toMatchObject({ result: 'warning', advice: 'mount its folder instead' });
});

test('on a full disk a garbled state file is renamed aside, and doctor says that nothing can be saved', async () => {
  const { file } = await garbledOnDisk();
  expect(() => writeFileSync(join(dirname(file.path), 'filling'), Buffer.alloc(2 ** 16))).toThrow('ENOSPC');
  expect(file.load()).toEqual({ state: NO_STATE, problem: expect.stringContaining('it is kept as') });
  expect(readFileSync(`${file.path}.kept-1`, 'utf8')).toBe('{"vers');
  expect(checkState(file.path)).toMatchObject({
    result: 'warning',
    detail: expect.stringContaining('the disk is full'),
  });
  expect(readdirSync(dirname(file.path))).toEqual(['filling', 's.kept-1']);
});

test('on a read-only disk it is left, and is copied before the first save that can be made', async () => {
  const { file, remount } = await garbledOnDisk();
  await remount('ro');
  expect(file.load()).toEqual({ state: NO_STATE, problem: expect.stringContaining('it is left there') });
  await remount('rw');
  await file.save(() => NO_STATE);
  expect([readFileSync(`${file.path}.kept-1`, 'utf8'), checkState(file.path).result]).toEqual([
    '{"vers',
    'ok',
  ]);
});
