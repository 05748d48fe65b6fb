import { expect, inject, onTestFinished, test } from 'vitest';
import { Controller } from '../src/controller/controller.js';
import { Decider } from '../src/controller/decider.js';
import { inlinePlanning } from '../src/controller/planning.js';
import { damage } from '../src/emulator/line.js';
import { Random } from '../src/kernels/random.js';
import { systemClock } from '../src/link/clock.js';
import { decodeHostMessage, encodeHostMessage } from '../src/protocol/codec.js';
import { Deframer, frameMessage } from '../src/protocol/framing.js';
import { DUTIES } from '../src/systems/catalogue.js';
import { eventually, freePort, scratchFile, start, watch } from '../tests/support/processes.js';
import { dialBoard } from './support/probe.js';

// In every frame the controller compares the CRC of what the board runs with what it committed, so
// "no violations" below means that no partial or stale program ran.

/** The real controller, with a way to damage its line and to slip a Reboot into its session. */
function startController() {
  const random = new Random(Date.now());
  const line = { faults: {} };
  const dial = (events) => {
    const stream = dialBoard({
      ...events,
      received: (bytes) => events.received(damage(bytes, line.faults, random)),
    });
    const tap = new Deframer(2 ** 16, {
      message: (bytes) => (line.last = decodeHostMessage(bytes)),
      discarded() {},
    });
    line.reboot = () =>
      stream.write(
        frameMessage(
          encodeHostMessage({ ...line.last, sequence: line.last.sequence + 1, request: { kind: 'reboot' } }),
        ),
      );
    return {
      ...stream,
      write: (bytes) => (tap.push(bytes), stream.write(damage(bytes, line.faults, random))),
    };
  };
  const controller = new Controller({
    dial,
    random,
    clock: systemClock,
    planning: inlinePlanning(new Decider(DUTIES), systemClock, () => 0),
    settings: {
      leadFrames: 2,
      circuit: { algorithm: 'auto', guaranteedPerMille: 0 },
      buffer: { wholeBlocks: false, limits: 'none' },
    },
    observer: {},
  });
  controller.start();
  onTestFinished(() => controller.stop());
  async function programs(count) {
    const before = controller.stats().programsRun;
    await eventually(() => expect(controller.stats().programsRun).toBeGreaterThanOrEqual(before + count));
    expect(controller.firstViolation).toBeUndefined();
  }
  return { controller, line, programs };
}

test('the loop runs through corrupted, dropped and repeated bytes', async () => {
  const { controller, line, programs } = startController();
  await programs(20);
  line.faults = { corruptOneIn: 4000, dropOneIn: 4000, repeatOneIn: 4000 };
  await programs(60);
  await eventually(() => expect(controller.stats().discardedMessages).toBeGreaterThan(5));
  line.faults = {};
  await programs(20);
  expect(controller.stats().headMisses ?? 0).toBe(0);
});

test('the loop recovers from a reboot of the board', async ({ skip }) => {
  const { controller, line, programs } = startController();
  await programs(10);
  skip(!controller.commissioned.board.canReboot, 'the board cannot be rebooted over its link');
  line.reboot();
  await eventually(() => expect(controller.stats().boardReboots).toBe(1));
  await programs(20);
});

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
