import { randomUUID } from 'node:crypto';
import { createServer, type Server } from 'node:net';
import { duplexPair, type Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Aedes, type Client, type PublishPacket } from 'aedes';
import { MqttClient } from 'mqtt';
import { listen } from '../link/listen.js';
import type { BrokerRoute, Gatekeeper } from './broker-login.js';
import { GuardedStream } from './guarded-stream.js';

export interface BrokerRules {
  /** Without one, anybody may connect. */
  readonly admits?: Gatekeeper | undefined;
  /** Default: clients may publish on any topic. */
  mayPublish?(topic: string): boolean;
  cutOff?(reason: string): void;
}

const MOST_DELIVERY_WAITS = 200;
const MOST_CLIENTS = 256;
const MOST_SUBSCRIPTIONS = 64;
const MOST_RETAINED = { topics: 4096, bytes: 2 ** 23 };

/** The embedded MQTT broker. It speaks 3.1 and 3.1.1, on TCP and on any stream that it is handed. */
export class Broker {
  private readonly aedes: Aedes;
  private server: Server | undefined;
  private readonly streams = new Set<Duplex>();
  /** The connections from inside this process, which no rule binds. */
  private readonly insiders = new WeakSet<object>();
  private readonly subscriptions = new Map<Client, Set<string>>();
  /** Of what clients have asked to be retained, by topic. */
  private readonly retainedBytes = new Map<string, number>();
  /** Messages from inside that have yet to be written to every subscriber. */
  private undelivered = 0;

  private constructor(private readonly rules: BrokerRules) {
    this.aedes = new Aedes({
      preConnect: (_client, packet, done) => {
        // A stored session would collect messages for as long as its client stays away.
        packet.clean = true;
        done(null, true);
      },
      authenticate: (client, username = '', password, done) => {
        const isInside = this.insiders.has(client.conn);
        done(null, isInside || (rules.admits?.(username, password?.toString() ?? '') ?? true));
      },
      authorizePublish: (client, packet, done) => {
        const isInside = client !== null && this.insiders.has(client.conn);
        if (isInside) this.undelivered++;
        const objection = isInside ? undefined : this.objectionTo(packet);
        if (objection !== undefined) rules.cutOff?.(objection);
        done(objection === undefined ? null : new Error(objection));
      },
      authorizeSubscribe: (client, subscription, done) => {
        const filters = this.subscriptions.get(client) ?? new Set();
        // $SYS would give away the ids of the clients inside.
        const isAllowed = filters.size < MOST_SUBSCRIPTIONS && !subscription.topic.startsWith('$');
        if (isAllowed && !client.closed) this.subscriptions.set(client, filters.add(subscription.topic));
        done(null, isAllowed ? subscription : null);
      },
    });
    this.aedes.on('publish', (_packet, client) => {
      if (client && this.insiders.has(client.conn)) this.undelivered--;
    });
    this.aedes.on('unsubscribe', (topics, client) => {
      for (const topic of topics) this.subscriptions.get(client)?.delete(topic);
    });
  }

  static async create(rules: BrokerRules = {}): Promise<Broker> {
    const broker = new Broker(rules);
    await broker.aedes.listen();
    return broker;
  }

  /** For clients inside this process. They get an id that no other can take, and need no will. */
  readonly route: BrokerRoute = {
    name: 'embedded',
    isEmbedded: true,
    connect: (options) => {
      const inside = { ...options, clientId: randomUUID(), keepalive: 0 };
      delete inside.will;
      return new MqttClient(() => {
        const [near, far] = duplexPair();
        near.once('close', () => far.destroy());
        far.once('close', () => near.destroy());
        this.insiders.add(far);
        this.handle(far);
        return near;
      }, inside);
    },
  };

  /** The topic filters that clients are subscribed to. */
  get filters(): Set<string> {
    return new Set([...this.subscriptions.values()].flatMap((filters) => [...filters]));
  }

  /** `fresh` holds the filters that a client has just subscribed to, whether or not another had. */
  onFiltersChanged(listener: (fresh: string[]) => void): void {
    this.aedes.on('subscribe', (subscriptions) => {
      listener(subscriptions.map(({ topic }) => topic));
    });
    this.aedes.on('unsubscribe', () => {
      listener([]);
    });
  }

  /** Passes a message to those now subscribed. */
  relay(topic: string, payload: Buffer): void {
    this.aedes.publish(
      { cmd: 'publish', topic, payload, qos: 0, retain: false, dup: false },
      () => undefined,
    );
  }

  serve(stream: Duplex): void {
    if (this.streams.size >= MOST_CLIENTS) stream.destroy();
    else this.handle(new GuardedStream(stream, (reason) => this.rules.cutOff?.(reason)));
  }

  listen(host: string, port: number, anyIfTaken: boolean): Promise<number> {
    this.server = createServer({ noDelay: true }, (socket) => {
      this.serve(socket);
    });
    return listen(this.server, 'the MQTT broker', host, port, anyIfTaken);
  }

  async stop(): Promise<void> {
    this.server?.close();
    // aedes acknowledges a message before it passes it on, and the last one says offline.
    for (let waits = 0; this.undelivered > 0 && waits < MOST_DELIVERY_WAITS; waits++) await sleep(5);
    await new Promise<void>((resolve) => {
      this.aedes.close(resolve);
    });
    for (const stream of this.streams) stream.destroy();
  }

  private handle(stream: Duplex): void {
    const client = this.aedes.handle(stream);
    this.streams.add(stream);
    stream.once('close', () => {
      this.streams.delete(stream);
      this.subscriptions.delete(client);
    });
    // aedes takes any message numbered below the last one delivered for a duplicate. A retained message waits
    // for its store, so the next plain one overtakes it, and live subscribers would never see a change of state.
    const { duplicates } = client as unknown as { duplicates: object };
    Object.defineProperty(duplicates, this.aedes.id, { get: () => 0, set: () => undefined });
  }

  private objectionTo({ topic, payload, retain }: PublishPacket): string | undefined {
    const { rules, retainedBytes } = this;
    if (topic.startsWith('$') || rules.mayPublish?.(topic) === false)
      return "it published on one of the daemon's own topics";
    if (!retain) return undefined;
    let total = topic.length + payload.length - (retainedBytes.get(topic) ?? 0);
    for (const bytes of retainedBytes.values()) total += bytes;
    if (payload.length === 0) retainedBytes.delete(topic);
    else if (
      total > MOST_RETAINED.bytes ||
      (!retainedBytes.has(topic) && retainedBytes.size >= MOST_RETAINED.topics)
    )
      return 'it has had too much retained';
    else retainedBytes.set(topic, topic.length + payload.length);
    return undefined;
  }
}
