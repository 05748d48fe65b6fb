import { expect, inject, test } from 'vitest';
import { loadScenarios, runScenario } from '../dist/hil/runner.js';
import { parseLinkAddress } from '../dist/link/address.js';
import { dialerFor } from '../dist/link/dial.js';

test.for(await loadScenarios())('$id', async (scenario, { skip }) => {
  const address = parseLinkAddress(inject('link'));
  const { verdict, detail } = await runScenario(scenario, {
    address,
    dial: dialerFor(address),
    patienceMs: 10_000,
  });
  skip(verdict === 'skipped', detail);
  expect(verdict, `${scenario.rule} But ${detail}`).toBe('passed');
});
