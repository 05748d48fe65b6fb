import { chmodSync, readFileSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { configText } from '../../../src/app/testing/configs.js';
import { Mapping } from '../../../src/link/window/mapping.js';
import {
  eventually,
  freePort,
  HEDDLE,
  heddle,
  heddleJson,
  scratchFile,
  start,
  startProgram,
  watch,
} from '../../support/processes.js';

async function windowBench() {
  const path = scratchFile('window');
  const port = await freePort();
  const changes = { link: `pcie:${path}`, 'mqtt.port': port, 'dashboard.enabled': false };
  const config = scratchFile('board.yaml', configText('line-cards.yaml', changes));
  async function emulate() {
    const emulator = start('emulate', '--config', config);
    await emulator.printed(/Emulating/);
    return emulator;
  }
  return { path, config, emulate, watchDaemon: () => watch(`mqtt://127.0.0.1:${port}`, 'demo') };
}

test('the addon takes only aligned words inside the window, and reads all ones once its file is cut short', () => {
  const path = scratchFile('window', Buffer.alloc(8192));
  const mapping = new Mapping(path, 'host');
  onTestFinished(() => mapping.close());
  mapping.write(8188, 0x01020304);
  expect([...readFileSync(path).subarray(8188)]).toEqual([4, 3, 2, 1]);
  for (const offset of [2, 8192, -4, 0.5, NaN, 2 ** 32])
    expect(() => mapping.read(offset)).toThrow('unaligned or outside');
  expect(() => mapping.readWords(8188, 2)).toThrow('unaligned or outside');
  truncateSync(path);
  expect([mapping.read(8188), mapping.read(0)]).toEqual([2 ** 32 - 1, 2 ** 32 - 1]);
  mapping.close();
  expect(() => mapping.read(0)).toThrow('closed');
});

test('the daemon names a reset, a device that has gone and a truncated file, and recovers from each', async () => {
  const { path, config, emulate, watchDaemon } = await windowBench();
  const daemon = start('run', '--config', config);
  await daemon.printed(/cannot map .*: it does not exist/);
  let emulator = await emulate();
  const { programs } = await watchDaemon();
  await programs(10);
  expect(await heddleJson('window', 'inspect', `pcie:${path}`)).toMatchObject({
    ports: 16,
    blocks: [{ type: 'HDDL' }, {}, {}, {}, {}],
  });

  emulator.child.kill('SIGUSR2');
  await eventually(async () => expect((await programs(1)).boardReboots).toBe(1));
  await emulator.stop();
  await daemon.printed(/reads all ones/);
  emulator = await emulate();
  await programs(10);
  truncateSync(path);
  await daemon.printed(/it has 0 bytes, too few/);
  await emulator.stop();
  await emulate();
  expect(await programs(10)).toMatchObject({ violations: 0, boardReboots: 3 });
});

test('a window takes one host and one board, and the emulator leaves other files alone', async () => {
  const { path, config, emulate, watchDaemon } = await windowBench();
  await emulate();
  start('run', '--config', config);
  const { programs } = await watchDaemon();
  await programs(5);
  expect(await heddle('hil', '--link', `pcie:${path}`, '--patience', '200ms')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/held by another program/),
  });
  expect(await heddle('emulate', '--config', config)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/held by another program/),
  });
  expect(await programs(5)).toMatchObject({ sessions: 1 });

  const notes = scratchFile('notes.txt', 'Not a window.');
  expect(await heddle('emulate', '--config', config, '--link', `pcie:${notes}`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/left alone/),
  });
  expect(readFileSync(notes, 'utf8')).toBe('Not a window.');
});

test('a mapping that is denied says what it takes', async () => {
  await heddleJson('window', 'build');
  const path = scratchFile('window', Buffer.alloc(4096));
  chmodSync(dirname(path), 0o755);
  chmodSync(path, 0o444);
  // Root is denied nothing. The program is loaded first, in case nobody else may read the checkout.
  const script = `const { Mapping } = await import(new URL('../link/window/mapping.js', 'file://${HEDDLE}'));
    (await import(new URL('../link/window/addon.js', 'file://${HEDDLE}'))).loadAddon();
    if (process.getuid() === 0) process.setuid(65534);
    new Mapping(${JSON.stringify(path)}, 'host');`;
  const { stderr } = await startProgram(process.execPath, ['--input-type=module', '-e', script]).ended;
  expect(stderr).toMatch(/cannot map .*: permission is denied; it takes root, or a udev rule/);
});
