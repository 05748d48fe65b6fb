import type { Config } from '../config/schema.js';
import { DashboardServer } from '../dashboard/server.js';
import { reachable } from '../link/address.js';
import { withoutSecrets, type BrokerLogin } from '../telemetry/broker-login.js';
import { Broker } from '../telemetry/broker.js';
import { DEFAULT_MQTT_PORT } from '../telemetry/topics.js';

const DEFAULT_HTTP_PORT = 8080;

/** Where the daemon's telemetry can be had: its brokers and its page. */
export class Outlets {
  /** The brokers to publish to. */
  readonly logins: BrokerLogin[] = [];
  brokerUrl = '';
  dashboardUrl: string | undefined;
  private broker: Broker | undefined;
  private dashboard: DashboardServer | undefined;

  /** With `anyFreePort`, a default port that is taken gives way to another. Call `stop` even if this throws. */
  async open({ name, mqtt, dashboard }: Config, anyFreePort: boolean): Promise<void> {
    const broker = (this.broker = await Broker.create());
    let { url } = mqtt;
    if (url === undefined) {
      const port = await broker.listen(
        mqtt.host,
        mqtt.port ?? DEFAULT_MQTT_PORT,
        anyFreePort && mqtt.port === undefined,
      );
      url = `mqtt://${reachable(mqtt.host)}:${port}`;
    }
    this.logins.push({ ...mqtt, url });
    this.brokerUrl = withoutSecrets(url);
    if (!dashboard.enabled) return;

    this.dashboard = new DashboardServer(name, (stream) => {
      broker.serve(stream);
    });
    const wanted = dashboard.port ?? DEFAULT_HTTP_PORT;
    const port = await this.dashboard.listen(
      dashboard.host,
      wanted,
      anyFreePort && dashboard.port === undefined,
    );
    this.dashboardUrl = `http://${reachable(dashboard.host)}:${port}/`;
    // The page keeps its own broker, so it needs no WebSocket or password on the user's, and outlives that.
    if (mqtt.url !== undefined) this.logins.push({ url: `ws://${reachable(dashboard.host)}:${port}/mqtt` });
  }

  async stop(): Promise<void> {
    this.dashboard?.stop();
    await this.broker?.stop();
  }
}
