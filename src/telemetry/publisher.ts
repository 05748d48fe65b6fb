import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type MqttClient } from 'mqtt';
import { messageOf } from '../kernels/errors.js';
import { loginOptions, withoutSecrets, type BrokerLogin } from './broker-login.js';
import { toJson } from './json.js';
import type { Logger } from './log.js';
import { topicOf, type Response } from './topics.js';

/** Each returns the response's data, or throws. */
export type Commands = ReadonlyMap<string, () => unknown>;

const OFFLINE = toJson({ state: 'offline' });
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;
const MOST_UNSENT_BYTES = 2 ** 20;
const MOST_REQUEST_BYTES = 4096;
const GOODBYE_MS = 1000;

/** One board's presence on one broker. It never queues: what cannot go out now is dropped and counted. */
export class Publisher {
  droppedMessages = 0;
  private readonly client: MqttClient;
  private readonly retained = new Map<string, string>();
  private lastProblem = '';

  constructor(
    login: BrokerLogin,
    private readonly board: string,
    private readonly commands: Commands,
    private readonly log: Logger,
  ) {
    const broker = withoutSecrets(login.url);
    const client = (this.client = connect(login.url, {
      ...loginOptions(login),
      clientId: `heddle-${board}`,
      keepalive: 10,
      reconnectPeriod: FIRST_RETRY_MS,
      reconnectOnConnackError: true,
      queueQoSZero: false,
      resubscribe: false,
      will: { topic: topicOf(board, 'state'), payload: Buffer.from(OFFLINE), qos: 1, retain: true },
    }));
    client.on('connect', () => {
      if (this.lastProblem !== '') log.info({ broker }, 'connected to the broker');
      this.lastProblem = '';
      client.options.reconnectPeriod = FIRST_RETRY_MS;
      client.subscribe(topicOf(board, 'request', '+'), () => undefined);
      for (const [name, json] of this.retained) this.publish(name, json, true);
    });
    client.on('reconnect', () => {
      client.options.reconnectPeriod = Math.min(LONGEST_RETRY_MS, 2 * (client.options.reconnectPeriod ?? 0));
    });
    const complain = (problem: string): void => {
      if (problem !== this.lastProblem) log.warn({ broker, problem }, 'no broker; scheduling goes on');
      this.lastProblem = problem;
    };
    client.on('error', (error) => {
      complain(error.message || String((error as NodeJS.ErrnoException).code));
    });
    client.on('offline', () => {
      if (this.lastProblem === '') complain('the connection closed');
    });
    client.on('message', (topic, payload, { retain }) => {
      this.onRequest(topic.slice(topic.lastIndexOf('/') + 1), payload, retain);
    });
  }

  /** Publishes on change, and again on every connect. */
  retain(name: string, json: string): void {
    if (this.retained.get(name) === json) return;
    this.retained.set(name, json);
    this.publish(name, json, true);
  }

  publish(name: string, json: string, retain = false): void {
    const { client } = this;
    // Retained messages are rare and small, and a subscriber would never learn of a dropped one.
    const hasRoom = retain || client.stream.writableLength < MOST_UNSENT_BYTES;
    if (client.connected && hasRoom)
      client.publish(topicOf(this.board, name), json, { retain }, () => undefined);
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
  }

  private onRequest(command: string, payload: Buffer, isRetained: boolean): void {
    if (isRetained) this.log.warn({ command }, 'ignored a retained request');
    else this.publish(`response/${command}`, toJson(this.answer(command, payload)));
  }

  private answer(command: string, payload: Buffer): Response {
    let id: unknown = null;
    try {
      id = idOf(payload);
      const run = this.commands.get(command);
      if (!run) throw new Error(`unknown command; choose from ${[...this.commands.keys()].join(', ')}`);
      return { id, status: 'ok', data: run() };
    } catch (error) {
      return { id, status: 'error', error: messageOf(error) };
    }
  }
}

function idOf(payload: Buffer): string | number | null {
  if (payload.length > MOST_REQUEST_BYTES)
    throw new Error(`a request may take at most ${MOST_REQUEST_BYTES} bytes`);
  let request: unknown;
  try {
    request = payload.length === 0 ? {} : JSON.parse(payload.toString());
  } catch {
    request = null;
  }
  if (typeof request !== 'object' || request === null) throw new Error('a request must be a JSON object');
  const { id = null } = request as { id?: unknown };
  if (id === null || typeof id === 'string' || typeof id === 'number') return id;
  throw new Error("a request's id must be text or a number");
}
