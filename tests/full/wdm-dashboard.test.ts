import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { startDemo } from '../support/processes.js';

const open = useBrowser();

test.each([
  ['stepped', /Loss[\d.]+%Delay[\d.]+ slotsCut-through[\d.]+%.*Slots stepped/],
  ['chip', /Loss[\d.]+%.*Delay[\d.]+ hops.*Dead links\dStale tables0/],
])('wdm-%s shows its light and its loop', async (name, facts) => {
  const { dashboard } = await startDemo('--config', `board-configs/wdm-${name}.yaml`);
  const { page, problems, shows } = await open(dashboard);
  await shows('#light', facts);
  await page.waitForSelector('#wavelengths [title^="Wavelength 3"]');
  expect(problems).toEqual([]);
});
