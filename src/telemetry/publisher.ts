import { setTimeout as sleep } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import type { BrokerRoute } from './broker-login.js';
import { keepConnected } from './connection.js';
import { toJson } from './json.js';
import type { Logger } from './log.js';
import { topicOf, type Response } from './topics.js';

export interface Presence {
  readonly board: string;
  readonly clientId?: string | undefined;
  answer(command: string, payload: Buffer): Promise<Response>;
}

const OFFLINE = toJson({ state: 'offline' });
const MOST_UNSENT_BYTES = 2 ** 20;
const GOODBYE_MS = 1000;

/** One board's presence on one broker. It never queues: what cannot go out now is dropped and counted. */
export class Publisher {
  droppedMessages = 0;
  private readonly board: string;
  private readonly client: MqttClient;
  private readonly retained = new Map<string, string>();
  /** The retained topics whose latest payload has not gone out on this connection. */
  private readonly owed = new Set<string>();

  constructor(route: BrokerRoute, presence: Presence, log: Logger) {
    const board = (this.board = presence.board);
    const clientId = presence.clientId ?? `heddle-${board}`;
    const will = {
      topic: topicOf(board, 'state'),
      payload: Buffer.from(OFFLINE),
      qos: 1,
      retain: true,
    } as const;
    const client = (this.client = keepConnected(route, { clientId, will }, log));
    client.on('connect', () => {
      client.subscribe(topicOf(board, 'request', '+'), () => undefined);
      for (const [name, json] of this.retained) {
        this.owed.add(name);
        this.retain(name, json);
      }
    });
    client.on('message', (topic, payload, { retain }) => {
      const command = topic.slice(topic.lastIndexOf('/') + 1);
      if (!/^[\w.-]{1,64}$/.test(command)) log.warn('ignored a request whose topic names no command');
      else if (retain) log.warn({ command }, 'ignored a retained request');
      else
        void presence.answer(command, payload).then((response) => {
          this.publish(`response/${command}`, toJson(response));
        });
    });
  }

  get isConnected(): boolean {
    return this.client.connected;
  }

  /** Publishes on change, and again on every connect. What finds no room goes at a later call. */
  retain(name: string, json: string): void {
    if (this.retained.get(name) !== json) this.owed.add(name);
    this.retained.set(name, json);
    if (this.hasRoom && this.owed.delete(name))
      this.client.publish(topicOf(this.board, name), json, { retain: true }, () => undefined);
  }

  publish(name: string, json: string): void {
    if (this.hasRoom) this.client.publish(topicOf(this.board, name), json, () => undefined);
    else this.droppedMessages++;
  }

  /** A clean end sends no will, so this says offline itself. */
  async stop(): Promise<void> {
    const { client } = this;
    if (client.connected) {
      const goodbye = client.publishAsync(topicOf(this.board, 'state'), OFFLINE, { qos: 1, retain: true });
      const ended = goodbye.then(() => client.endAsync()).catch(() => undefined);
      await Promise.race([ended, sleep(GOODBYE_MS, undefined, { ref: false })]);
    }
    client.end(true);
    // Once ending has begun, `end` no longer closes a connection that hangs.
    client.stream.destroy();
  }

  private get hasRoom(): boolean {
    return this.client.connected && this.client.stream.writableLength < MOST_UNSENT_BYTES;
  }
}
