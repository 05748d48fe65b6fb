import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { askDaemon } from '../../src/telemetry/remote.js';
import { doctorOn, publishTo } from '../support/broker-checks.js';
import { accessList, asVersion3, mosquittoWith } from '../support/mosquitto.js';
import { eventually, heddle, scratchFile, watch } from '../support/processes.js';
import { startRig } from '../support/rig.js';

function refusingSubscriptions() {
  const plugin = readdirSync('/usr/lib')
    .map((folder) => `/usr/lib/${folder}/mosquitto_dynamic_security.so`)
    .find(existsSync);
  const defaultACLAccess = { publishClientSend: true, publishClientReceive: true, subscribe: false };
  const rules = JSON.stringify({ defaultACLAccess, clients: [], groups: [], roles: [] });
  return mosquittoWith(`plugin ${plugin}`, `plugin_opt_config_file ${scratchFile('rules.json', rules)}`);
}

test('a refused subscription is named by the daemon, by doctor and by ctl', async () => {
  const { url } = await refusingSubscriptions();
  const rig = await startRig({ mqtt: { url } });
  const daemon = rig.run();
  await daemon.printed(/"topic":"heddle\/demo\/request\/\+".*refused the subscription/);
  const { status, stdout } = await heddle('doctor', '--config', rig.config);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/failed +broker +.*refused the subscription/)]);
  // It has found the daemon on its page, and so has left the board alone.
  expect(stdout).toMatch(/board +its daemon is running/);
  await expect(askDaemon({ url }, 'demo', 'status', 30_000)).rejects.toThrow('refused the subscription');
});

test('an access list that refuses a message is logged, once for each topic', async () => {
  const { url } = await mosquittoWith(accessList('topic readwrite plant/#'));
  const { publisher, log } = publishTo({ url });
  await eventually(() => expect(log()).toMatch(/demo\/state".*access list refused/));
  const before = publisher.droppedMessages;
  await eventually(() => expect(publisher.droppedMessages).toBeGreaterThan(before + 3));
  expect(log().match(/demo\/stats".*access list refused/g)).toHaveLength(1);
});

test('doctor fails an access list that would stop any part of the daemon, and passes a tight one', async () => {
  const verdictOn = async (lines, isOld = false) => {
    const broker = await mosquittoWith(accessList(...lines.map((line) => `topic ${line}`)));
    return doctorOn({ url: isOld ? await asVersion3(broker) : broker.url });
  };
  const verdicts = await Promise.all([
    verdictOn(['readwrite plant/#']),
    verdictOn(['readwrite plant/#'], true),
    verdictOn(['read heddle/#']),
    verdictOn(['write heddle/#']),
    verdictOn(['readwrite heddle/demo/request/+', 'readwrite heddle/demo/response/+']),
    verdictOn(['write heddle/demo/#', 'read heddle/demo/request/+']),
    verdictOn(['readwrite heddle/demo/#']),
    verdictOn(['readwrite heddle/demo/#'], true),
  ]);
  expect(verdicts).toEqual(
    [
      /^failed: the broker refused a message/,
      /^failed: .*did not come back/,
      /^failed: the broker refused a message/,
      /^failed: .*no command would be heard/,
      /^failed: .*demo\/state did not get through/,
      /^warning: .*needs another/,
      /^ok/,
      /^ok/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.each([
  ['retain_available false', /keeps no retained messages/, 'failed'],
  ['max_qos 0', /refuses QoS 1/, 'warning'],
])('with "%s" the daemon says so and works, and doctor names it', async (setting, cause, result) => {
  const broker = await mosquittoWith(setting);
  const { url } = broker;
  const { publisher, log } = publishTo({ url }, { data: 7 });
  await eventually(() => expect(log()).toMatch(cause));
  const { state } = await watch(url, 'demo');
  await state('online');
  expect(await askDaemon({ url }, 'demo', 'status', 30_000)).toBe(7);
  expect(await doctorOn({ url })).toMatch(new RegExp(`^${result}: .*${cause.source}`));
  await publisher.stop();
  await state('offline');
  expect(await doctorOn({ url: await asVersion3(broker) })).toMatch(
    /^failed: .*no retained messages or no QoS 1/,
  );
});

test('doctor does not disturb a running daemon, and leaves nothing retained', async () => {
  const broker = await mosquittoWith();
  const { url } = broker;
  const { log } = publishTo({ url, clientId: 'fixed' });
  const { seen, state } = await watch(url, 'demo');
  await state('online');
  expect(await doctorOn({ url, clientId: 'fixed' })).toMatch(/^ok/);
  expect([seen.state, log()]).toEqual([['{"state":"online"}'], '']);
  const later = await watch(url, 'demo');
  await eventually(() => expect(later.seen.stats.length).toBeGreaterThan(1));
  expect(Object.keys(later.seen).sort()).toEqual(['state', 'stats']);
});
