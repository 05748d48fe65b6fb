import { randomBytes } from 'node:crypto';
import type { Config } from '../config/schema.js';
import { DashboardServer, type Pages } from '../dashboard/server.js';
import { reachable } from '../link/address.js';
import { gatekeeperFor, passwordOf, routeTo, type BrokerRoute } from '../telemetry/broker-login.js';
import { Broker } from '../telemetry/broker.js';
import type { Logger } from '../telemetry/log.js';
import { Mirror } from '../telemetry/mirror.js';
import { DEFAULT_MQTT_PORT } from '../telemetry/topics.js';

export const DEFAULT_HTTP_PORT = 8080;
const PAGE_USERNAME = 'page';

export interface OutletSettings extends Pick<Config, 'mqtt' | 'dashboard' | 'access'> {
  /** The board that this process drives, if it drives one. */
  readonly name?: string | undefined;
}

/** Where telemetry can be had: the brokers and the page. */
export class Outlets {
  /** The brokers to publish to. The first is the one that users are told of. */
  readonly routes: BrokerRoute[] = [];
  brokerUrl = '';
  dashboardUrl: string | undefined;
  private broker: Broker | undefined;
  private mirror: Mirror | undefined;
  private dashboard: DashboardServer | undefined;

  constructor(
    private readonly settings: OutletSettings,
    private readonly log: Logger,
  ) {}

  /** With `anyFreePort`, a default port that is taken gives way to another. Call `stop` even if this throws. */
  async open(pages: Pages, anyFreePort: boolean): Promise<void> {
    const { name, mqtt, dashboard, access } = this.settings;
    const outside = mqtt.url === undefined ? undefined : routeTo({ ...mqtt, url: mqtt.url });
    if (outside?.hazard)
      this.log.error({ broker: outside.name, advice: outside.hazard.advice }, outside.hazard.message);
    const isUser = access && gatekeeperFor(access.username, passwordOf(access) ?? '');
    // Not every browser repeats its login on a WebSocket, so the page is handed one that ends with this process.
    const ticket = { username: PAGE_USERNAME, password: randomBytes(24).toString('base64url') };
    const isPage = gatekeeperFor(ticket.username, ticket.password);
    const broker = (this.broker = await Broker.create({
      admits: isUser && ((...login) => isUser(...login) || isPage(...login)),
      mayPublish(topic) {
        const [root, board, kind] = topic.split('/');
        return root === 'heddle' && board === name ? kind === 'request' : !outside;
      },
      cutOff: (reason) => {
        this.log.warn({ reason }, 'cut off a client of the embedded broker');
      },
    }));
    if (outside) {
      this.brokerUrl = outside.name;
      this.routes.push(outside);
    } else {
      const wanted = mqtt.port ?? DEFAULT_MQTT_PORT;
      const port = await broker.listen(mqtt.host, wanted, anyFreePort && mqtt.port === undefined);
      this.brokerUrl = `mqtt://${reachable(mqtt.host)}:${port}`;
    }
    // The page keeps its own broker, so it needs no WebSocket or password on the user's, and outlives that.
    if (!outside || dashboard.enabled) this.routes.push(broker.route);
    if (!dashboard.enabled) return;

    if (outside) this.mirror = new Mirror(outside, broker, name, this.log);
    this.dashboard = new DashboardServer({
      pages,
      session: { board: name, ...(isUser && ticket) },
      admits: isUser,
      hostNames: dashboard.hostNames,
      log: this.log,
      serveMqtt: (stream) => {
        broker.serve(stream);
      },
    });
    const wanted = dashboard.port ?? DEFAULT_HTTP_PORT;
    const port = await this.dashboard.listen(
      dashboard.host,
      wanted,
      anyFreePort && dashboard.port === undefined,
    );
    this.dashboardUrl = `http://${reachable(dashboard.host)}:${port}/`;
  }

  async stop(): Promise<void> {
    this.dashboard?.stop();
    await this.broker?.stop();
    this.mirror?.stop();
  }
}
