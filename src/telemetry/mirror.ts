import { randomUUID } from 'node:crypto';
import type { MqttClient } from 'mqtt';
import type { BrokerRoute } from './broker-login.js';
import type { Broker } from './broker.js';
import { keepConnected } from './connection.js';
import type { Logger } from './log.js';

/** One board's reports, or one retained topic of every board. */
const MIRRORED = /^heddle\/(\w[\w.-]*\/(\+|state|info|alarms|stats|frame)|\+\/(state|info|alarms))$/;

/**
 * Shows the pages on the embedded broker the other boards on the user's. It subscribes there only to what a page
 * is subscribed to here, and connects only then, so a daemon whose page is closed pays nothing for a large fleet.
 */
export class Mirror {
  private client: MqttClient | undefined;
  private subscribed: string[] = [];

  constructor(
    private readonly upstream: BrokerRoute,
    private readonly local: Broker,
    /** It reports to the embedded broker itself. */
    private readonly ownBoard: string | undefined,
    private readonly log: Logger,
  ) {
    local.onFiltersChanged((fresh) => {
      this.follow(fresh);
    });
  }

  stop(): void {
    this.client?.end(true);
    this.client = undefined;
    this.subscribed = [];
  }

  /** Subscribing again makes the broker repeat what it retains, which each new page needs. */
  private follow(fresh: readonly string[]): void {
    const wanted = [...this.local.filters].filter((filter) => MIRRORED.test(filter) && !this.isOwn(filter));
    if (wanted.length === 0) {
      this.stop();
      return;
    }
    const client = (this.client ??= this.connect());
    const dropped = this.subscribed.filter((filter) => !wanted.includes(filter));
    const added = wanted.filter((filter) => fresh.includes(filter));
    this.subscribed = wanted;
    if (client.connected && dropped.length > 0) client.unsubscribe(dropped, () => undefined);
    if (client.connected && added.length > 0) client.subscribe(added, () => undefined);
  }

  private connect(): MqttClient {
    const client = keepConnected(
      this.upstream,
      { clientId: `heddle-page-${randomUUID().slice(0, 8)}` },
      this.log,
    );
    client.on('connect', () => client.subscribe(this.subscribed, () => undefined));
    client.on('message', (topic, payload) => {
      if (!this.isOwn(topic)) this.local.relay(topic, payload);
    });
    return client;
  }

  private isOwn(topic: string): boolean {
    return topic.split('/')[1] === this.ownBoard;
  }
}
