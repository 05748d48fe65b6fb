import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { emulatorOptions } from '../../src/app/emulation.js';
import { boardConfig, configText } from '../../src/app/testing/configs.js';
import { serveEmulator } from '../../src/emulator/real-time.js';
import { formatLinkAddress } from '../../src/link/address.js';
import { routeTo } from '../../src/telemetry/broker-login.js';
import { createLogger } from '../../src/telemetry/log.js';
import { Publisher } from '../../src/telemetry/publisher.js';
import { useBrowser } from '../support/browser.js';
import { LOGIN, startMosquitto } from '../support/mosquitto.js';
import {
  eventually,
  heddle,
  heddleJson,
  scratchFile,
  start,
  startDemo,
  watch,
} from '../support/processes.js';

const open = useBrowser();

/** The daemon's own publishers, each repeating under its name what one real daemon reports. */
function echoes(mqtt, seen, count) {
  const publishers = Array.from(
    { length: count },
    (_, index) => new Publisher(routeTo(mqtt), { board: `rack-${index}` }, createLogger('silent')),
  );
  const timer = setInterval(() => {
    publishers.forEach((publisher, index) => {
      const alarms = index === 7 ? [{ id: '<img src=x>', message: '<img src=x>' }] : [];
      publisher.retain('state', JSON.stringify({ state: index === 7 ? 'degraded' : 'online' }));
      publisher.retain('alarms', JSON.stringify(alarms));
      publisher.retain('info', seen.info.at(-1));
      for (const topic of ['stats', 'frame']) publisher.publish(topic, seen[topic].at(-1));
    });
  }, 250);
  onTestFinished(async () => {
    clearInterval(timer);
    await Promise.all(publishers.map((publisher) => publisher.stop()));
  });
  return publishers;
}

test('the page lists 100 boards on mosquitto, opens any, and shows names as text', async () => {
  const { mqtt, caFile } = await startMosquitto();
  const config = scratchFile('c.yaml', configText('line-cards.yaml', { mqtt }));
  const demo = await startDemo('--config', config);
  const { client, seen } = await watch(mqtt.url, 'demo', { ...LOGIN, ca: readFileSync(caFile) });
  await eventually(() => expect(seen.frame && seen.stats && seen.info.at(-1)).toContain('ports'));
  const publishers = echoes(mqtt, seen, 99);
  await client.publishAsync('heddle/garbled/state', '<b>', { retain: true });

  const { page, problems, shows } = await open(demo.dashboard);
  await page.click('#all-boards');
  await shows('#board', /^100 boards: 9\d online, \d degraded, 0 offline/);
  await publishers[50].stop();
  await shows('#boards tr', /^rack-50offline/);
  await shows('#boards', /<img src=x>/);
  expect(await page.locator('img').count()).toBe(0);
  await page.fill('#filter', 'rack-42');
  await page.click('text=rack-42');
  await shows('#name', /rack-42/);
  await shows('#schedule-note', /circuits take \d+%/);
  await shows('#tiles', /Delivered\d/);
  expect(problems).toEqual([]);
  expect(await heddleJson('ctl', 'boards', '--config', config)).toHaveLength(100);

  const [url] = await start('dashboard', '--config', config, '--http-port', 0).printed(/http:\S+/);
  await (await open(url)).shows('#board', /^100 boards/);
});

test('behind a login the page works, and pauses and resumes its board', async () => {
  const access = { username: LOGIN.username, passwordFile: scratchFile('password', LOGIN.password) };
  const config = scratchFile('c.yaml', configText('line-cards.yaml', { access, 'commands.enabled': true }));
  const demo = await startDemo('--config', config);
  const { page, problems, shows } = await open(demo.dashboard, { httpCredentials: LOGIN });
  await shows('#schedule-note', /circuits take [1-9]\d+%/);
  page.on('dialog', (dialog) => dialog.accept());
  await page.click('#pause');
  await shows('#alarms', /planning is paused/);
  await page.click('text=Resume');
  await shows('#pause', /Pause/);
  expect(problems).toEqual([]);
});

test('a counter past 2^53 is exact on the wire, in JSON and on the page', async () => {
  // The board carries no traffic of its own, so its counters stay where they start.
  const cells = 2n ** 63n + 1n;
  const options = emulatorOptions(boardConfig('circuit-16.yaml'));
  const idle = {
    ...options,
    arrivals: { next: () => new Float64Array(256) },
    faults: { age: { frames: 0, cells } },
  };
  const board = await serveEmulator(idle, { kind: 'tcp', host: '127.0.0.1', port: 0 });
  onTestFinished(() => board.stop());
  const changes = { link: formatLinkAddress(board.address), 'mqtt.port': 0, 'dashboard.port': 0 };
  const daemon = start('run', '--config', scratchFile('c.yaml', configText('circuit-16.yaml', changes)));
  const [, broker, url] = await daemon.printed(/"broker":"(.*?)","dashboard":"(.*?)"/);
  await (await open(url)).shows('#tiles', /9,223,372,036,854,775,809 cells/);
  expect((await heddle('ctl', 'status', '--broker', broker, '--json')).stdout).toContain(
    `"cellsDelivered":${cells},`,
  );
});
