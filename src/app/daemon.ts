import { randomInt } from 'node:crypto';
import type { Recorder } from '../capture/recorder.js';
import type { Config } from '../config/schema.js';
import type { Alarm } from '../contract/stage.js';
import type { PortFigures } from '../contract/traffic-figures.js';
import { Controller, type Stats } from '../controller/controller.js';
import { PlanningThread } from '../controller/planning-thread.js';
import { FAMILY_COUNTERS } from '../families/index.js';
import { UnmetError } from '../kernels/errors.js';
import { Random } from '../kernels/random.js';
import { formatLinkAddress, type LinkAddress } from '../link/address.js';
import type { Dial } from '../link/byte-stream.js';
import { systemClock } from '../link/clock.js';
import { PROTOCOL_VERSION } from '../protocol/messages.js';
import { toJson } from '../telemetry/json.js';
import { ALARM_CLEARED, type Logger } from '../telemetry/log.js';
import { Metrics } from '../telemetry/metrics.js';
import { Publisher } from '../telemetry/publisher.js';
import type { State } from '../telemetry/topics.js';
import { configuredDialer } from './config-dial.js';
import { controlSettings, expectedBoard } from './from-config.js';
import { Operations, type Surroundings } from './operations.js';
import { Outlets } from './outlets.js';
import { VERSION } from './version.js';

export interface DaemonStatus {
  readonly state: State;
  readonly alarms: Alarm[];
  readonly info: Record<string, unknown>;
  readonly stats: Stats;
  readonly ports: PortFigures | undefined;
}

const PUBLISH_MS = 250;
const PUBLICATIONS_FOR_PORTS = 4;
/** A board gets this long to answer and to run a program before its absence is announced. */
const STARTING_MS = 2000;
/** Views take time on the planning thread and room on the broker, so a larger board gets fewer. */
const VIEW_MS_PER_QUEUE = 0.1;

/** The controller on a real link, with its telemetry. */
export class Daemon {
  readonly outlets: Outlets;
  readonly operations: Operations;
  /** Settles with the error that should end the daemon: a board refused at start, or a crash. */
  readonly failed: Promise<Error>;
  private readonly planning: PlanningThread;
  readonly controller: Controller;
  private link: LinkAddress;
  private publishers: Publisher[] = [];
  private timer: NodeJS.Timeout | undefined;
  private startedMs = 0;
  private nextViewMs = 0;
  private publications = 0;
  private loggedAlarms = new Map<string, string>();

  constructor(
    config: Config,
    surroundings: Surroundings,
    private readonly log: Logger,
    recorder?: Recorder,
  ) {
    this.link = config.link;
    this.outlets = new Outlets(config, log);
    const operations = (this.operations = new Operations(config, surroundings, this, log));
    let fail!: (error: Error) => void;
    this.failed = new Promise((resolve) => (fail = resolve));
    this.planning = new PlanningThread(operations.saved.stages, fail);
    const dial: Dial = (events) => configuredDialer(this.link, config.serial)(events);
    this.controller = new Controller({
      dial: recorder?.tap(dial) ?? dial,
      clock: systemClock,
      random: new Random(randomInt(2 ** 32)),
      planning: this.planning,
      settings: controlSettings(config),
      expected: expectedBoard(config),
      observer: {
        commissioned: ({ board: { identity, firmware, geometry }, info: stages }) => {
          log.info({ identity, firmware, ports: geometry.ports, ...stages }, 'driving the board');
          this.publish();
        },
        refused: (reason) => {
          if (!this.controller.commissioned) fail(new UnmetError(reason));
        },
        stateChanged: () => void operations.save(),
        unrestored: (problem) => {
          operations.onUnrestored(problem);
        },
        wantsView: () => performance.now() >= this.nextViewMs,
        viewed: (json) => {
          const geometry = this.controller.commissioned?.board.geometry;
          const queues = geometry?.circuit ? geometry.ports ** 2 : 0;
          this.nextViewMs = performance.now() + Math.max(PUBLISH_MS, queues * VIEW_MS_PER_QUEUE);
          for (const publisher of this.publishers) publisher.publish('frame', json);
        },
      },
    });
    this.controller.isPaused = operations.saved.paused;
  }

  get planningBusyMs(): number {
    return this.planning.busyMs;
  }

  /** Opens the broker and the page. Call `stop` even if this throws. */
  async open(anyFreePort = false): Promise<void> {
    const { config, desk } = this.operations;
    const metrics = new Metrics(config.name, FAMILY_COUNTERS);
    const pages = {
      metrics: () => metrics.text(this.status()),
      health: () => ({ isWell: this.controller.isDriving, state: this.status().state }),
    };
    await this.outlets.open(pages, anyFreePort);
    const presence = { board: config.name, answer: desk.answer.bind(desk) };
    const limits = { mostPacketBytes: config.mqtt.maxPacketSize, mostFrameBytes: config.mqtt.maxFrameSize };
    // Beside an outside broker, the page's own gets everything.
    this.publishers = this.outlets.routes.map(
      (route, index) => new Publisher(route, { ...presence, ...(index === 0 && limits) }, this.log),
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
    const { controller, operations } = this;
    const { config } = operations;
    const alarms = [...controller.alarms(), ...operations.alarms()];
    const { board, leadFrames, info: stages } = controller.commissioned ?? {};
    const stats = controller.stats();
    return {
      state: alarms.length === 0 && controller.isDriving ? 'online' : 'degraded',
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
        portNames: config.portNames,
        leadFrames,
        families: stages,
        commandsEnabled: config.commands.enabled,
      },
      stats: {
        // First, so that it stays in stats that are shortened. A board that has counted nothing has nothing to lose.
        boardCountersKnown: stats.frames !== 0 || stats.cellsOffered !== 0n,
        ...stats,
        uptimeMilliseconds: Math.round(performance.now() - this.startedMs),
        mqttConnected: this.publishers.at(0)?.isConnected ?? false,
        mqttDroppedMessages: this.publishers.at(0)?.droppedMessages ?? 0,
      },
      ports: controller.ports(),
    };
  }

  private publish(): void {
    const { state, alarms, info, stats, ports } = this.status();
    const hasPorts = ports && this.publications++ % PUBLICATIONS_FOR_PORTS === 0;
    const isEarly = performance.now() - this.startedMs < STARTING_MS;
    const isStarting =
      isEarly && !(this.controller.commissioned && (alarms.length > 0 || state === 'online'));
    if (!isStarting) this.logChanges(alarms);
    for (const publisher of this.publishers) {
      if (!isStarting) {
        publisher.retain('info', toJson(info));
        publisher.retain('alarms', toJson(alarms));
        publisher.retain('state', toJson({ state }));
      }
      // So a restart beside a working board shows no zeros, which would look like a reset.
      if (stats.boardCountersKnown || !isEarly) publisher.publish('stats', toJson(stats));
      if (hasPorts) publisher.publish('ports', toJson(ports));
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
      if (!raised.has(id)) this.log.info({ alarm: id }, ALARM_CLEARED);
    this.loggedAlarms = raised;
  }
}
