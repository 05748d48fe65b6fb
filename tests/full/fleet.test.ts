import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { configText } from '../../src/app/testing/configs.js';
import { routeTo } from '../../src/telemetry/broker-login.js';
import { createLogger } from '../../src/telemetry/log.js';
import { Publisher } from '../../src/telemetry/publisher.js';
import { useBrowser } from '../support/browser.js';
import { LOGIN, startMosquitto } from '../support/mosquitto.js';
import { eventually, heddleJson, scratchFile, start, startDemo, watch } from '../support/processes.js';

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
  if (process.env.HEDDLE_SCREENSHOTS)
    await page.screenshot({ path: `${process.env.HEDDLE_SCREENSHOTS}/fleet.png` });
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
  if (process.env.HEDDLE_SCREENSHOTS)
    await page.screenshot({ path: `${process.env.HEDDLE_SCREENSHOTS}/paused.png` });
  await page.click('text=Resume');
  await shows('#pause', /Pause/);
  expect(problems).toEqual([]);
});
