import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { configText } from '../src/app/testing/configs.js';
import { freePort, heddle, heddleJson, scratchFile, start } from './support/processes.js';

test('heddle hil warns, runs over TCP, says what does not apply, writes JUnit, and leaves a capture that replays', async () => {
  const link = `tcp://127.0.0.1:${await freePort()}`;
  const config = scratchFile(
    'board.yaml',
    configText('circuit-16.yaml', { link, 'board.identity': '<b>"&' }),
  );
  await start('emulate', '--config', config).printed(/Emulating/);
  const [junit, capture] = [scratchFile('hil.xml'), scratchFile('hil.capture')];
  const only = ['programs/committed', 'programs/wrong-crc', 'circuit/clash', 'line-cards'];
  const { status, stdout, stderr } = await heddle(
    'hil',
    '--link',
    link,
    '--junit',
    junit,
    '--capture',
    capture,
    '--only',
    ...only,
  );
  expect(status, stdout).toBe(0);
  expect(stderr).toContain('takes over the fabric');
  expect(stdout).toMatch(
    /n\/a +line-cards\/\*: the board has no line cards\n\n3 passed, 0 failed, 4 do not apply/,
  );
  expect(readFileSync(junit, 'utf8')).toMatch(
    /tests="7" failures="0" errors="0" skipped="4"[^]*value="&#60;b&#62;&#34;&#38;"/,
  );

  const decoded = await heddleJson('capture', 'decode', capture);
  expect(decoded.map(({ message }) => message?.body?.result)).toEqual(
    expect.arrayContaining(['ok', 'bad-crc', 'invalid']),
  );
  const replayed = await heddleJson('capture', 'replay', capture, '--link', link);
  expect(replayed).toMatchObject({ departures: 0, programsPlayed: replayed.programs });
  expect(replayed.programs).toBeGreaterThan(0);
});

test('heddle hil names a board that is not there, and a scenario that does not exist', async () => {
  const link = `serial:${scratchFile('absent')}`;
  expect(await heddle('hil', '--link', link, '--patience', '100ms')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/absent does not exist/),
  });
  expect(await heddle('hil', '--link', link, '--only', 'progams')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"progams"/),
  });
});
