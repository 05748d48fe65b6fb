import { setTimeout as sleep } from 'node:timers/promises';
import type { BrokerRoute } from './broker-login.js';
import { REASONS, type Failure } from './broker-trouble.js';
import { hangUp, type Connection } from './connection.js';
import { toJson } from './json.js';
import { keepConnected } from './keep-connected.js';
import type { Logger } from './log.js';
import { Outbox, type Message } from './outbox.js';
import { packetBytes, PacketLimit } from './packet-limit.js';
import { partsOf, shorten } from './shorten.js';
import { OFFLINE, PARTS, topicOf, type Response } from './topics.js';

export interface Presence {
  readonly board: string;
  /** The broker's limit, if the user has given it. */
  readonly mostPacketBytes?: number | undefined;
  /** Of the payload of `frame`. */
  readonly mostFrameBytes?: number | undefined;
  answer(command: string, payload: Buffer): Promise<Response>;
}

const GOODBYE_MS = 1000;
/** How often what a broker will not retain is said again, and a refused subscription is asked for again. */
const REPEAT_MS = 2000;

/** One board's presence on one broker. It never queues: what cannot go out now is dropped and counted. */
export class Publisher {
  droppedMessages = 0;
  private outbox: Outbox | undefined;
  private readonly limit = new PacketLimit();
  private readonly retained = new Map<string, string>();
  /** The retained topics whose latest payload has not gone out on this connection. */
  private readonly owed = new Set<string>();
  /** The answers that were on trial when the last connection ended. */
  private unanswered: Message[] = [];
  /** What has been logged of this connection. */
  private readonly told = new Set<string>();
  private readonly stopping = new AbortController();

  constructor(
    private readonly route: BrokerRoute,
    private readonly presence: Presence,
    private readonly log: Logger,
  ) {
    const { board } = presence;
    const clientId = route.clientId ?? `heddle-${board}`;
    const will = {
      topic: topicOf(board, 'state'),
      payload: Buffer.from(OFFLINE),
      qos: 1,
      retain: true,
    } as const;
    const keeper = {
      connected: this.onConnected.bind(this),
      closed: this.onClosed.bind(this),
      unreachable: () => {
        this.limit.forget();
        this.unanswered = [];
      },
    };
    void keepConnected(route, { clientId, will }, keeper, log, this.stopping.signal);
  }

  get isConnected(): boolean {
    return this.outbox?.connection.client.connected ?? false;
  }

  /** Publishes on change, and again on every connect. What finds no room goes at a later call. */
  retain(name: string, json: string): void {
    if (this.retained.get(name) !== json) this.owed.add(name);
    this.retained.set(name, json);
    if (this.outbox?.hasRoom && this.owed.delete(name)) this.send(name, json, true);
  }

  publish(name: string, json: string): void {
    const { mostFrameBytes = Infinity } = this.presence;
    if (name !== 'frame' || Buffer.byteLength(json) <= mostFrameBytes) this.send(name, json, false);
    else if (mostFrameBytes > 0) {
      this.droppedMessages++;
      this.tell('left out a frame message that is over mqtt.maxFrameSize');
    }
  }

  /** A clean end sends no will, so this says offline itself. */
  async stop(): Promise<void> {
    this.stopping.abort();
    if (!this.outbox) return;
    const { client, terms } = this.outbox.connection;
    this.outbox = undefined;
    if (client.connected) {
      const options = { qos: terms.qos, retain: terms.canRetain };
      const goodbye = client.publishAsync(topicOf(this.presence.board, 'state'), OFFLINE, options);
      const ended = goodbye.then(() => client.endAsync()).catch(() => undefined);
      await Promise.race([ended, sleep(GOODBYE_MS, undefined, { ref: false })]);
    }
    hangUp(client);
  }

  private onConnected(connection: Connection): void {
    const { client, terms, closed } = connection;
    this.outbox = new Outbox(connection, this.route.isEmbedded ?? false, this.onJudged.bind(this));
    this.limit.stated = Math.min(terms.mostPacketBytes, this.presence.mostPacketBytes ?? Infinity);
    this.told.clear();
    if (!terms.canRetain)
      this.tell('the broker keeps no retained messages, so state, info and alarms are repeated instead');
    if (terms.qos === 0) this.tell('the broker refuses QoS 1, so the last will is sent with QoS 0');
    client.on('message', (topic, payload, { retain }) => {
      this.onRequest(topic.slice(topic.lastIndexOf('/') + 1), payload, retain);
    });
    let isRefused = false;
    const subscribe = (): void => {
      const topic = topicOf(this.presence.board, 'request', '+');
      client.subscribe(topic, (error) => {
        if (isRefused && !error) this.log.info({ topic }, 'the broker has now accepted the subscription');
        isRefused = Boolean(error) && client.connected && !client.disconnecting;
        if (isRefused) this.tell('the broker refused the subscription, so no command will be heard', topic);
      });
    };
    const timer = setInterval(() => {
      if (isRefused) subscribe();
      if (!terms.canRetain) this.repeatRetained();
    }, REPEAT_MS);
    void closed.then(() => {
      clearInterval(timer);
    });
    subscribe();
    this.repeatRetained();
    for (const { name, json } of this.unanswered.splice(0)) this.send(name, json, false);
  }

  private onRequest(command: string, payload: Buffer, isReplayed: boolean): void {
    if (!/^[\w.-]{1,64}$/.test(command)) this.log.warn('ignored a request whose topic names no command');
    else if (isReplayed) this.log.warn({ command }, 'ignored a retained request');
    else
      void this.presence.answer(command, payload).then((response) => {
        this.publish(`response/${command}`, toJson(response));
      });
  }

  private onJudged({ name, topic, json, bytes }: Message, reasonCode?: number): void {
    if (reasonCode === undefined) {
      this.limit.onCarried(bytes);
      return;
    }
    this.droppedMessages++;
    if (reasonCode === REASONS.notAuthorized) {
      const shown = name.startsWith('response/') ? topicOf(this.presence.board, 'response', '+') : topic;
      this.tell("the broker's access list refused a message", shown);
    } else this.tell(`the broker refused a message, with the reason code ${reasonCode}`);
    if (reasonCode !== REASONS.tooLarge || !this.limit.onRefused(bytes)) return;
    if (this.retained.has(name)) this.owed.add(name);
    else this.send(name, json, false);
  }

  private onClosed(failure: Failure | undefined): boolean {
    const trials = [...(this.outbox?.trials ?? [])];
    this.outbox = undefined;
    // A broker that has gone silent has not objected to anything.
    if (failure?.message === 'Keepalive timeout' || failure?.code === 'ETIMEDOUT') return false;
    const largest = trials.sort((a, b) => a.bytes - b.bytes).at(-1);
    // Mosquitto's message_size_limit answers with a reason code that the client finds malformed.
    const isSure = failure?.code === REASONS.tooLarge || failure?.code === REASONS.malformed;
    const bytes = largest?.bytes ?? 0;
    this.unanswered = trials.filter(({ name }) => name.startsWith('response/'));
    if (!(isSure ? this.limit.onRefused(bytes) : this.limit.onHungUp(bytes))) return false;
    this.log.warn(
      { broker: this.route.name, topic: largest?.topic, bytes, limitBytes: this.limit.bytes },
      "the connection closed at a large message, probably over the broker's size limit; smaller ones go on. " +
        'Set mqtt.maxPacketSize to that limit',
    );
    return true;
  }

  private repeatRetained(): void {
    for (const [name, json] of this.retained) {
      this.owed.add(name);
      this.retain(name, json);
    }
  }

  private send(name: string, json: string, retain: boolean): void {
    const topic = topicOf(this.presence.board, name);
    const bytes = packetBytes(topic, json);
    if (!this.outbox?.hasRoom) this.droppedMessages++;
    else if (bytes <= this.limit.bytes) this.outbox.send({ name, topic, json, bytes, retain });
    else this.sendLess({ name, topic, json, bytes, retain });
  }

  /** An answer goes whole in parts, and then shortened for a client that does not know of parts. */
  private sendLess({ name, topic, json, retain }: Message): void {
    const roomOn = (each: string): number => this.limit.safeBytes - packetBytes(each, '');
    const isAnswer = name.startsWith('response/');
    if (isAnswer) {
      const { id } = JSON.parse(json) as Response;
      const room = roomOn(topicOf(this.presence.board, PARTS));
      for (const part of partsOf(id, json, room)) this.send(PARTS, part, false);
    }
    const short = shorten(name, json, roomOn(topic));
    if (short === undefined) this.droppedMessages++;
    else this.send(name, short, retain);
    const done = isAnswer ? 'sent an answer in parts' : `${short ? 'shortened' : 'left out'} ${name}`;
    this.tell(`${done}, to stay within the broker's packet size limit of ${this.limit.bytes} bytes`);
  }

  private tell(message: string, topic?: string): void {
    const key = `${message} ${topic ?? ''}`;
    if (!this.told.has(key)) this.log.warn({ broker: this.route.name, topic }, message);
    this.told.add(key);
  }
}
