// The real controller drives the board. In every frame it compares the CRC of what the board runs with what it
// committed, so a run with no violation is one in which no partial or stale program ran.
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { controlSettings } from '#dist/app/from-config.js';
import { configSchema } from '#dist/config/schema.js';
import { Controller } from '#dist/controller/controller.js';
import { Decider } from '#dist/controller/decider.js';
import { inlinePlanning } from '#dist/controller/planning.js';
import { damage, type LineFaults } from '#dist/emulator/line.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { Random } from '#dist/kernels/random.js';
import type { Dial } from '#dist/link/byte-stream.js';
import { systemClock } from '#dist/link/clock.js';
import { decodeHostMessage, encodeHostMessage } from '#dist/protocol/codec.js';
import { Deframer, frameMessage } from '#dist/protocol/framing.js';
import { MAX_BOARD_MESSAGE_BYTES, type HostMessage } from '#dist/protocol/messages.js';
import { needMessages, needReboot } from './support/needs.js';

/** Settings that ask as little of a board as any can. */
const MODEST = { circuit: { guaranteedLoad: '0%' }, buffer: { limits: 'none' } };
const FRAMES_OF_PATIENCE = 500;

/** A controller, with a way to damage its line and to slip a Reboot into its session. */
class Host {
  faults: LineFaults = {};
  readonly controller: Controller;
  reboot = (): void => undefined;
  private readonly random = new Random(randomInt(2 ** 32));
  private refusal: string | undefined;

  constructor(private readonly probe: Probe) {
    const leadFrames = Math.min(8, Math.max(2, probe.board.limits.banks));
    const config = configSchema.parse({
      version: 1,
      name: 'hil',
      link: 'serial:-',
      control: { ...MODEST, leadFrames },
    });
    this.controller = new Controller({
      dial: this.dial,
      random: this.random,
      clock: systemClock,
      planning: inlinePlanning(new Decider(), systemClock, () => 0),
      settings: controlSettings(config),
      observer: { refused: (reason) => (this.refusal = reason) },
    });
  }

  count(name: string): number {
    return Number(this.controller.stats()[name] ?? 0);
  }

  async until(what: string, name: string, least: number): Promise<void> {
    const { target, frameMs } = this.probe;
    const endMs = performance.now() + 2 * target.patienceMs + FRAMES_OF_PATIENCE * frameMs;
    do {
      await sleep(10);
      applies(this.refusal === undefined, `the daemon would refuse this board: ${this.refusal ?? ''}`);
      must(this.controller.firstViolation === undefined, this.controller.firstViolation ?? '');
      const alarms = this.controller.alarms().map(({ message }) => `; ${message}`);
      must(performance.now() < endMs, `the loop did not get as far as ${what}${alarms.join('')}`);
    } while (this.count(name) < least);
  }

  programs(count: number): Promise<void> {
    return this.until(`${count} more programs`, 'programsRun', this.count('programsRun') + count);
  }

  private readonly dial: Dial = (events) => {
    let deafUntilMs = 0;
    const stream = this.probe.target.dial({
      opened: () => {
        events.opened();
      },
      closed: (reason) => {
        events.closed(reason);
      },
      received: (bytes) => {
        if (performance.now() < deafUntilMs) return;
        events.received(damage(bytes, this.faults, this.random));
      },
    });
    let last: HostMessage;
    const tap = new Deframer(MAX_BOARD_MESSAGE_BYTES, {
      message: (bytes) => (last = decodeHostMessage(bytes)),
      discarded: () => undefined,
    });
    this.reboot = () => {
      // The Reboot takes the controller's next number, so its answer would pass for that of a Commit.
      deafUntilMs = performance.now() + 100 + 3 * this.probe.frameMs;
      stream.write(
        frameMessage(
          encodeHostMessage({ ...last, sequence: last.sequence + 1, request: { kind: 'reboot' } }),
        ),
      );
    };
    return {
      close: () => {
        stream.close();
      },
      write: (bytes) => {
        tap.push(bytes);
        stream.write(damage(bytes, this.faults, this.random));
      },
    };
  };
}

/** Stopping a controller tells the board nothing, so to the board it is the same as a crash. */
async function drive(probe: Probe, steps: (host: Host) => Promise<void>): Promise<Host> {
  probe.close();
  const host = new Host(probe);
  host.controller.start();
  try {
    await host.programs(10);
    await steps(host);
  } finally {
    host.controller.stop();
  }
  return host;
}

export const LOOP: Scenario[] = [
  {
    id: 'loop/noise',
    rule: 'Through corrupted, dropped and repeated bytes, a board runs only what was committed.',
    async run(probe) {
      needMessages(probe);
      await drive(probe, async (host) => {
        // Each fault comes about once in five frames, however much a frame carries.
        const oneIn = Math.max(
          1000,
          Math.round((5 * host.count('bytesReceived')) / host.count('programsRun')),
        );
        host.faults = { corruptOneIn: oneIn, dropOneIn: oneIn, repeatOneIn: oneIn };
        await host.programs(30);
        await host.until('five damaged messages', 'discardedMessages', 5);
        host.faults = {};
        await host.programs(10);
        mustBe('its count of misses', host.count('headMisses'), 0);
      });
    },
  },
  {
    id: 'loop/reboot',
    rule: 'After a reboot, a board can be driven again with no help.',
    async run(probe) {
      needReboot(probe);
      await drive(probe, async (host) => {
        host.reboot();
        await host.until('seeing the reboot', 'boardReboots', 1);
        await host.programs(10);
      });
    },
  },
  {
    id: 'loop/new-host',
    rule: 'When its host dies and another comes, a board goes on with its frames and its counts.',
    async run(probe) {
      const before = await drive(probe, () => Promise.resolve());
      const after = await drive(probe, () => Promise.resolve());
      mustBe('its boot id', after.controller.commissioned?.board.bootId, probe.board.bootId);
      for (const name of ['frames', 'cellsDelivered'])
        must(
          after.count(name) >= before.count(name),
          `its count of ${name} fell from ${before.count(name)} to ${after.count(name)}`,
        );
    },
  },
];
