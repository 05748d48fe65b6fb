import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { startDemo } from '../support/processes.js';

const open = useBrowser();

async function openDashboard(name) {
  return open((await startDemo('--config', `board-configs/${name}.yaml`)).dashboard);
}

test.each([
  ['chassis-small', 16],
  ['chassis-640', 640],
])('on %s, a click pulls a card, the recovery is timed, and another puts it back', async (name, cards) => {
  const { page, problems, shows } = await openDashboard(name);
  await shows('#racks-note', /epoch 1, running; click/);
  await page.click('button[title="card 2 of rack 1: in use"]');
  await shows('#recovery-total', /[\d.]+ ms of 50 ms/);
  await shows('#chassis-facts', new RegExp(`Cards${cards - 1}Recoveries1.*Out of order0`));
  await page.click('button[title="card 2 of rack 1: pulled"]');
  await shows('#chassis-facts', new RegExp(`Cards${cards}Recoveries2`));
  expect(problems).toEqual([]);
});

test("a supervised switch shows its margins and each input's throughput", async () => {
  const { page, problems, shows } = await openDashboard('switch-supervised');
  await shows('#margins', /lag slots1\d of 15/);
  await page.waitForSelector('#inputs [title^="Input 3"]');
  expect(problems).toEqual([]);
});
