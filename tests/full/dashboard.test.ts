import { expect, test } from 'vitest';
import { BOARD_CONFIGS, boardConfig, configText } from '../../src/app/testing/configs.js';
import { useBrowser } from '../support/browser.js';
import { eventually, scratchFile, startDemo } from '../support/processes.js';

const open = useBrowser();

async function openDashboard(...args) {
  const demo = await startDemo(...args);
  return { demo, ...(await open(demo.dashboard)) };
}

function coloursIn(page, selector) {
  return page.$eval(selector, (canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    // Grey text and lines do not count.
    return new Set(
      new Uint32Array(data.buffer).filter((pixel) => Math.abs((pixel & 255) - ((pixel >> 16) & 255)) > 50),
    ).size;
  });
}

test.each(BOARD_CONFIGS.filter((name) => boardConfig(name).board.circuit))(
  'the page shows %s at work, with no error and nothing from outside',
  async (name) => {
    const { page, problems, shows } = await openDashboard('--config', `board-configs/${name}`);
    await shows('#tiles', /Loss\d.*Mean delay[1-9].*Delivered[\d,.]*[1-9][\d,.]* Gb\/s/);
    await shows('#port-bars', /Utilisation at most [1-9]/);
    await shows('#link-note', /^up on/);
    await shows('#schedule-note', /circuits take [1-9]\d+%/);
    for (const canvas of [
      '#demand',
      '#schedule',
      '#timing canvas',
      '#throughput canvas',
      '#backlog canvas',
    ]) {
      await eventually(async () => expect(await coloursIn(page, canvas), canvas).toBeGreaterThan(5));
    }
    expect(await page.isVisible('#margins .fill >> nth=0')).toBe(
      boardConfig(name).board.buffer !== undefined,
    );
    expect(problems).toEqual([]);
    await page.close();
  },
);

test.each([
  ['fabric-benes.yaml', 'fabric', /^benes: the first of \d+ steps/],
  ['crossbar-reservations.yaml', 'slot-table', /^64 slots/],
  ['tree-fair-frame.yaml', 'rounds', /^[1-9]\d* matchings/],
])('the page draws %s', async (name, id, note) => {
  const { page, problems, shows } = await openDashboard('--config', `board-configs/${name}`);
  await shows(`#${id}-note`, note);
  await eventually(async () => expect(await coloursIn(page, `#${id}`)).toBeGreaterThan(3));
  expect(problems).toEqual([]);
  await page.close();
});

test('a frame can be held and read with the pointer', async () => {
  const { page, shows } = await openDashboard();
  await shows('#schedule-note', /circuits take [1-9]\d+%/);
  // The ports come up to a second later, and push the heat map down.
  await shows('#port-bars', /Utilisation/);
  await page.click('#hold');
  const [held, tiles] = [await page.textContent('#schedule-note'), await page.textContent('#tiles')];
  await page.hover('#demand');
  await shows('#demand-readout', /^Input \d+ to output \d+: [\d,]+ cells$/);
  await page.waitForTimeout(1000);
  expect(await page.textContent('#schedule-note')).toBe(held);
  expect(await page.textContent('#tiles')).not.toBe(tiles);
  await page.close();
});

test("overload raises alarms, a board's name stays text, and a dead daemon is plain to see", async () => {
  const config = scratchFile(
    'c.yaml',
    configText('circuit-16.yaml', { 'board.identity': '<img src=x onerror=alert(1)>' }),
  );
  const { demo, page, shows } = await openDashboard('--config', config, '--load', 3);
  await shows('#alarms', /guarantee is off.*being dropped|being dropped.*guarantee is off/);
  await shows('#state', /degraded/);
  await shows('#board', /^<img src=x/);
  expect(await page.locator('img').count()).toBe(0);
  await demo.stop('SIGKILL');
  await shows('#state', /no contact/);
  await page.close();
});
