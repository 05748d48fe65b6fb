import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { configText } from '../../src/app/testing/configs.js';
import { LOGIN, startMosquitto } from '../support/mosquitto.js';
import { eventually, heddleJson, scratchFile, startDemo, watch } from '../support/processes.js';

async function startAgainst(mqtt) {
  const config = scratchFile('c.yaml', configText('circuit-16.yaml', { mqtt }));
  return { config, demo: await startDemo('--config', config) };
}

test.each(['mqtt', 'mqtts', 'ws'])(
  'the daemon reports to mosquitto over %s, with a password',
  async (scheme) => {
    const { caFile, urlOf } = await startMosquitto();
    const { state, programs } = await watch(urlOf('mqtts'), 'demo', { ...LOGIN, ca: readFileSync(caFile) });
    vi.stubEnv('HEDDLE_TEST_PASSWORD', LOGIN.password);
    const { config, demo } = await startAgainst({
      url: urlOf(scheme),
      username: LOGIN.username,
      passwordEnv: 'HEDDLE_TEST_PASSWORD',
      ...(scheme === 'mqtts' && { caFile }),
    });
    await state('online');
    await programs();
    expect((await heddleJson('ctl', 'status', '--config', config)).info.board.ports).toBe(16);
    await (await watch(`${demo.dashboard.replace('http', 'ws')}mqtt`, 'demo')).programs();
    await demo.stop(scheme === 'mqtt' ? 'SIGKILL' : 'SIGINT');
    await state('offline');
  },
);

test('a refused login is logged without the password, retried, and does not stop the scheduling', async () => {
  const { urlOf } = await startMosquitto();
  const { demo } = await startAgainst({
    url: urlOf('mqtt'),
    username: 'heddle',
    passwordFile: scratchFile('password', 'wrong-horse\n'),
  });
  await demo.printed(/Not authorized/);
  const { programs, latest } = await watch(`${demo.dashboard.replace('http', 'ws')}mqtt`, 'demo');
  await programs();
  await eventually(() => expect(latest('stats').mqttDroppedMessages).toBeGreaterThan(0));
  const { status, stdout, stderr } = await demo.stop();
  expect([status, (stdout + stderr).includes('wrong-horse')]).toEqual([0, false]);
});
