import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkState } from '../../src/app/checkup/state.js';
import { NO_STATE, StateFile } from '../../src/controller/state-file.js';
import { heddle, scratchFile, start } from '../support/processes.js';
import { smallRig } from '../support/small-rig.js';

function mount(...args) {
  execFileSync('mount', args);
  onTestFinished(() => void spawnSync('umount', ['--lazy', args.at(-1)]));
}

/** A garbled state file on a small disk of its own. */
function garbledOnDisk() {
  const folder = scratchFile('small disk');
  mkdirSync(folder);
  mount('-t', 'tmpfs', '-o', 'size=16k', 'tmpfs', folder);
  writeFileSync(join(folder, 's'), '{"vers');
  return new StateFile(join(folder, 's'));
}

test('with an empty state file mounted on its own, the daemon drives the board and says to mount the folder', async () => {
  const { config, folder, driving } = await smallRig('tcp');
  const path = join(folder, 'rig.state.json');
  writeFileSync(path, '');
  mount('--bind', scratchFile('host.json', ''), path);
  const daemon = start('run', '--config', config);
  await daemon.printed(/"state-lost".*is empty.*mount its folder instead/);
  await driving();
  await heddle('ctl', 'drain', '1', '--config', config);
  await daemon.printed(/"state-unsaved".*mount its folder instead/);
  new StateFile(path).load();
  expect(readdirSync(folder).filter((name) => name.startsWith('rig.state.json.'))).toEqual([
    'rig.state.json.kept-1',
  ]);
});

test('doctor warns of a good state file that is mounted on its own, whatever its name', () => {
  const path = scratchFile('a b\\c.json', '');
  mount('--bind', scratchFile('host.json', JSON.stringify({ version: 1, ...NO_STATE })), path);
  expect(checkState(path)).toMatchObject({ result: 'warning', advice: 'mount its folder instead' });
});

test('on a full disk a garbled state file is renamed aside, and doctor says that nothing can be saved', () => {
  const file = garbledOnDisk();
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
  const file = garbledOnDisk();
  const remount = (mode) => execFileSync('mount', ['-o', `remount,${mode}`, dirname(file.path)]);
  remount('ro');
  expect(file.load()).toEqual({ state: NO_STATE, problem: expect.stringContaining('it is left there') });
  remount('rw');
  await file.save(() => NO_STATE);
  expect([readFileSync(`${file.path}.kept-1`, 'utf8'), checkState(file.path).result]).toEqual([
    '{"vers',
    'ok',
  ]);
});
