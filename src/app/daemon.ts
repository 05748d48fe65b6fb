import { randomInt } from 'node:crypto';
import type { Config } from '../config/schema.js';
import { Controller, type Stats } from '../controller/controller.js';
import { PlanningThread } from '../controller/planning-thread.js';
import { UnmetError } from '../kernels/errors.js';
import { Random } from '../kernels/random.js';
import { formatLinkAddress, type LinkAddress } from '../link/address.js';
import { systemClock } from '../link/clock.js';
import { dialerFor } from '../link/dial.js';
import { PROTOCOL_VERSION } from '../protocol/messages.js';
import type { Alarm } from '../systems/family.js';
import { toJson } from '../telemetry/json.js';
import type { Logger } from '../telemetry/log.js';
import { Publisher } from '../telemetry/publisher.js';
import type { State } from '../telemetry/topics.js';
import { controlSettings, expectedBoard } from './from-config.js';
import { Outlets } from './outlets.js';
import { VERSION } from './version.js';

export interface DaemonStatus {
  readonly state: State;
  readonly alarms: Alarm[];
  readonly info: Record<string, unknown>;
  readonly stats: Stats;
}

const PUBLISH_MS = 250;
/** A board gets this long to answer before its absence is announced. */
const STARTING_MS = 2000;
/** Views take time on the planning thread and room on the broker, so a larger board gets fewer. */
const VIEW_MS_PER_QUEUE = 0.1;

/** The controller on a real link, with its telemetry. */
export class Daemon {
  readonly outlets = new Outlets();
  /** Settles with the error that should end the daemon: a board refused at start, or a crash. */
  readonly failed: Promise<Error>;
  private readonly planning: PlanningThread;
  private readonly controller: Controller;
  private link: LinkAddress;
  private publishers: Publisher[] = [];
  private timer: NodeJS.Timeout | undefined;
  private startedMs = 0;
  private nextViewMs = 0;
  private loggedAlarms = new Map<string, string>();

  constructor(
    private readonly config: Config,
    private readonly log: Logger,
  ) {
    this.link = config.link;
    let fail!: (error: Error) => void;
    this.failed = new Promise((resolve) => (fail = resolve));
    this.planning = new PlanningThread(fail);
    this.controller = new Controller({
      dial: (events) => dialerFor(this.link)(events),
      clock: systemClock,
      random: new Random(randomInt(2 ** 32)),
      planning: this.planning,
      settings: controlSettings(config),
      expected: expectedBoard(config),
      observer: {
        commissioned: ({ board: { identity, firmware, geometry }, terms }) => {
          log.info({ identity, firmware, ports: geometry.ports, ...terms }, 'driving the board');
          this.publish();
        },
        refused: (reason) => {
          if (!this.controller.commissioned) fail(new UnmetError(reason));
        },
        wantsView: () => performance.now() >= this.nextViewMs,
        viewed: (json) => {
          const queues = (this.controller.commissioned?.board.geometry.ports ?? 0) ** 2;
          this.nextViewMs = performance.now() + Math.max(PUBLISH_MS, queues * VIEW_MS_PER_QUEUE);
          for (const publisher of this.publishers) publisher.publish('frame', json);
        },
      },
    });
  }

  /** Opens the broker and the page. Call `stop` even if this throws. */
  async open(anyFreePort = false): Promise<void> {
    await this.outlets.open(this.config, anyFreePort);
    const commands = new Map([['status', () => this.status()]]);
    this.publishers = this.outlets.logins.map(
      (login) => new Publisher(login, this.config.name, commands, this.log),
    );
  }

  drive(link: LinkAddress): void {
    this.link = link;
    this.startedMs = performance.now();
    this.controller.start();
    this.timer = setInterval(() => {
      this.publish();
    }, PUBLISH_MS);
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.controller.stop();
    await Promise.all([this.planning.stop(), ...this.publishers.map((publisher) => publisher.stop())]);
    await this.outlets.stop();
  }

  status(): DaemonStatus {
    const { config, controller } = this;
    const alarms = controller.alarms();
    const { board, leadFrames, terms } = controller.commissioned ?? {};
    return {
      state: alarms.length === 0 && board ? 'online' : 'degraded',
      alarms,
      info: {
        name: config.name,
        version: VERSION,
        protocolVersion: PROTOCOL_VERSION,
        link: formatLinkAddress(this.link),
        board: board && {
          identity: board.identity,
          firmware: board.firmware,
          ...board.geometry,
          ...board.limits,
        },
        leadFrames,
        families: terms,
      },
      stats: {
        ...controller.stats(),
        uptimeMilliseconds: Math.round(performance.now() - this.startedMs),
        mqttDroppedMessages: this.publishers.at(0)?.droppedMessages ?? 0,
      },
    };
  }

  private publish(): void {
    const { state, alarms, info, stats } = this.status();
    const isStarting = !this.controller.commissioned && performance.now() - this.startedMs < STARTING_MS;
    if (!isStarting) this.logChanges(alarms);
    for (const publisher of this.publishers) {
      if (!isStarting) {
        publisher.retain('info', toJson(info));
        publisher.retain('alarms', toJson(alarms));
        publisher.retain('state', toJson({ state }));
      }
      publisher.publish('stats', toJson(stats));
    }
  }

  /** Only changes are logged. A violation names its frame, so a run of them is logged once. */
  private logChanges(alarms: readonly Alarm[]): void {
    const raised = new Map<string, string>(
      alarms.map(({ id, message }) => [id, id === 'violation' ? id : message]),
    );
    for (const { id, message } of alarms) {
      if (this.loggedAlarms.get(id) !== raised.get(id)) this.log.warn({ alarm: id }, message);
    }
    for (const id of this.loggedAlarms.keys())
      if (!raised.has(id)) this.log.info({ alarm: id }, 'alarm cleared');
    this.loggedAlarms = raised;
  }
}
