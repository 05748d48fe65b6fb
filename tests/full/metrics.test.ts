import { expect, test } from 'vitest';
import { eventually, start } from '../support/processes.js';
import { startRig } from '../support/rig.js';

test("a board's counters are left out of /metrics until it has reported them, and a family's are typed", async () => {
  const rig = await startRig({}, 'line-cards.yaml');
  await rig.emulator.stop();
  rig.run();
  const { latest, programs } = await rig.watch();
  await eventually(() => expect(latest('stats')).toMatchObject({ boardCountersKnown: false, frames: 0 }));
  const before = (await rig.http('/metrics')).text;
  expect(before).toMatch(/^heddle_link_up{.*} 0/m);
  expect(before).not.toMatch(/heddle_(frames|fallback_frames|cells_\w+|board_discarded_messages)_total/);

  start('emulate', '--config', rig.config);
  expect((await programs(5)).boardCountersKnown).toBe(true);
  const { text } = await rig.http('/metrics');
  expect(text).toMatch(/^heddle_frames_total{.*} [1-9]/m);
  expect(text).toContain('# TYPE heddle_head_misses_total counter');
  expect(text).toMatch(/^heddle_head_misses{board="demo"} \d/m);
  expect(text).toContain('# TYPE heddle_head_peak_cells gauge');
});
