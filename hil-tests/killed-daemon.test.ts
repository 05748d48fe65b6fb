import { expect, inject, test } from 'vitest';
import { freePort, scratchFile, start, watch } from '../tests/support/processes.js';

test('a daemon that is killed and started again takes the board over without rebooting it', async () => {
  const port = await freePort();
  const config = {
    version: 1,
    name: 'hil',
    link: inject('link'),
    mqtt: { port },
    dashboard: { enabled: false },
  };
  const path = scratchFile(
    'hil.yaml',
    JSON.stringify({ ...config, control: { circuit: { guaranteedLoad: '0%' } } }),
  );
  let before = { frames: 0, cellsDelivered: 0 };
  for (let round = 0; round < 2; round++) {
    const daemon = start('run', '--config', path);
    const { client, programs } = await watch(`mqtt://127.0.0.1:${port}`, 'hil');
    const stats = await programs(20);
    expect(stats.violations).toBe(0);
    expect(stats.frames).toBeGreaterThan(before.frames + 20);
    expect(stats.cellsDelivered).toBeGreaterThanOrEqual(before.cellsDelivered);
    before = stats;
    client.end(true);
    await daemon.stop('SIGKILL');
  }
});
