import { randomUUID } from 'node:crypto';
import type { MqttClient } from 'mqtt';
import type { BrokerRoute } from './broker-login.js';
import type { Broker } from './broker.js';
import { hangUp, type Connection } from './connection.js';
import { keepConnected } from './keep-connected.js';
import type { Logger } from './log.js';

/** One board's reports, or one retained topic of every board. */
const MIRRORED = /^heddle\/(\w[\w.-]*\/(\+|state|info|alarms|stats|frame)|\+\/(state|info|alarms))$/;

/**
 * Shows the pages on the embedded broker the other boards on the user's. It subscribes there only to what a page
 * is subscribed to here, and connects only then, so a daemon whose page is closed pays nothing for a large fleet.
 */
export class Mirror {
  private client: MqttClient | undefined;
  private stopping: AbortController | undefined;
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
    this.stopping?.abort();
    if (this.client) hangUp(this.client);
    this.client = this.stopping = undefined;
    this.subscribed = [];
  }

  /** Subscribing again makes the broker repeat what it retains, which each new page needs. */
  private follow(fresh: readonly string[]): void {
    const wanted = [...this.local.filters].filter((filter) => MIRRORED.test(filter) && !this.isOwn(filter));
    if (wanted.length === 0) {
      this.stop();
      return;
    }
    this.stopping ??= this.connect();
    const dropped = this.subscribed.filter((filter) => !wanted.includes(filter));
    const added = wanted.filter((filter) => fresh.includes(filter));
    this.subscribed = wanted;
    if (this.client?.connected && dropped.length > 0) this.client.unsubscribe(dropped, () => undefined);
    this.subscribe(added);
  }

  private connect(): AbortController {
    const stopping = new AbortController();
    const connected = ({ client }: Connection): void => {
      this.client = client.on('message', (topic, payload) => {
        if (!this.isOwn(topic)) this.local.relay(topic, payload);
      });
      this.subscribe(this.subscribed);
    };
    const clientId = `heddle-page-${randomUUID().slice(0, 8)}`;
    void keepConnected(this.upstream, { clientId }, { connected }, this.log, stopping.signal);
    return stopping;
  }

  private subscribe(topics: string[]): void {
    const { client } = this;
    if (!client?.connected || topics.length === 0) return;
    client.subscribe(topics, (error) => {
      if (error && client.connected && !client.disconnecting)
        this.log.warn(
          { broker: this.upstream.name, topics },
          'the broker refused a subscription, so the page cannot show other boards',
        );
    });
  }

  private isOwn(topic: string): boolean {
    return topic.split('/')[1] === this.ownBoard;
  }
}
