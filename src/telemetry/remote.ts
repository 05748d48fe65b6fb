import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import { InputError, messageOf, UnmetError } from '../kernels/errors.js';
import { printable } from '../kernels/text.js';
import { routeTo, type BrokerLogin, type BrokerRoute } from './broker-login.js';
import { BrokerTrouble } from './broker-trouble.js';
import { hangUp, open } from './connection.js';
import { fromJson, toJson } from './json.js';
import type { Part } from './shorten.js';
import { PARTS, topicOf, type Response } from './topics.js';

/** Retained messages come at once, but nothing marks the last of them. */
const DISCOVERY_MS = 300;
const MOST_NAMES_SHOWN = 8;

export type Answer = Extract<Response, { status: 'ok' }>;

/** A connection to a broker, for talking to the daemons on it. */
export class Remote {
  constructor(
    private readonly client: MqttClient,
    private readonly timeoutMs: number,
  ) {}

  /** Connects, runs `talk`, and hangs up. What is wrong with a login that still gets in goes to standard error. */
  static async with<T>(
    login: BrokerLogin,
    timeoutMs: number,
    talk: (remote: Remote) => Promise<T>,
  ): Promise<T> {
    const route = routeTo(login);
    const { hazard } = route;
    const warn = (): void => {
      if (hazard) console.error(printable(`heddle: ${hazard.message}; ${hazard.advice}`));
    };
    const { client } = await open(route, { connectTimeout: timeoutMs }).catch((error: unknown) => {
      if (messageOf(error) !== hazard?.message) warn();
      const advice = error instanceof BrokerTrouble ? `; ${error.advice}` : '';
      throw new UnmetError(unreachable(route, error) + advice);
    });
    warn();
    try {
      return await talk(new Remote(client, timeoutMs));
    } finally {
      hangUp(client);
    }
  }

  /** The state of every board that the broker knows, by name. */
  async boards(): Promise<Map<string, string>> {
    const boards = new Map<string, string>();
    this.client.on('message', (topic, payload) => {
      const state = /"state":\s*"(\w+)"/.exec(payload.toString())?.[1];
      if (topic.endsWith('/state') && state) boards.set(topic.split('/')[1], state);
    });
    await this.inTime('the broker', this.subscribe(topicOf('+', 'state')));
    const isRunning = (): boolean => [...boards.values()].some((state) => state !== 'offline');
    for (let tries = 0; tries === 0 || (!isRunning() && tries < 10); tries++) await sleep(DISCOVERY_MS);
    return new Map([...boards].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })));
  }

  async onlyBoard(): Promise<string> {
    const names = [...(await this.boards())].filter(([, state]) => state !== 'offline').map(([name]) => name);
    if (names.length === 0) throw new UnmetError('no board is running on this broker');
    if (names.length === 1) return names[0];
    const shown =
      names.slice(0, MOST_NAMES_SHOWN).join(', ') + (names.length > MOST_NAMES_SHOWN ? ', …' : '');
    throw new InputError(`several boards are running; pass --board with one of ${shown}`);
  }

  /** Throws an InputError or an UnmetError if the daemon says no. */
  async ask(board: string, command: string, args: object = {}, id: string = randomUUID()): Promise<Answer> {
    const { client } = this;
    const responseTopic = topicOf(board, 'response', command);
    const partsTopic = topicOf(board, PARTS);
    const parts = new Map<unknown, Buffer>();
    const answered = new Promise<Response>((resolve) => {
      client.on('message', (topic, payload, { retain }) => {
        const heard = retain ? undefined : parse(payload);
        if (heard?.id !== id) return;
        if (topic === responseTopic && 'status' in heard) resolve(heard);
        if (topic !== partsTopic || !('base64' in heard) || typeof heard.base64 !== 'string') return;
        if (heard.part === 0) parts.clear();
        parts.set(heard.part, Buffer.from(heard.base64, 'base64'));
        const whole = parts.size === heard.parts ? parse(Buffer.concat([...parts.values()])) : undefined;
        if (whole && 'status' in whole) resolve(whole);
      });
    });
    const exchange = async (): Promise<Response> => {
      // Most answers need no parts, so a refusal of that topic is no reason to stop.
      await Promise.all([this.subscribe(responseTopic), this.subscribe(partsTopic).catch(() => undefined)]);
      await client.publishAsync(topicOf(board, 'request', command), toJson({ ...args, id }));
      return answered;
    };
    const response = await this.inTime(board, exchange());
    if (response.status === 'error')
      throw new (response.cause === 'invalid' ? InputError : UnmetError)(response.error);
    if (!response.shortened) return response;
    throw new UnmetError(
      `${command} was done, but its answer is over the broker's packet size limit and did not come on ${partsTopic}`,
    );
  }

  private subscribe(topic: string): Promise<object> {
    return this.client.subscribeAsync(topic).catch(() => {
      throw new UnmetError(`the broker refused the subscription to ${topic}; check its access list`);
    });
  }

  private async inTime<T extends object>(who: string, work: Promise<T>): Promise<T> {
    const patience = new AbortController();
    const result = await Promise.race([work, sleep(this.timeoutMs, undefined, { signal: patience.signal })])
      .catch((error: unknown) => {
        if (error instanceof UnmetError) throw error;
        throw new UnmetError(`the broker did not take the request: ${messageOf(error)}`);
      })
      .finally(() => {
        patience.abort();
      });
    if (result) return result;
    if (!this.client.connected)
      throw new UnmetError(
        'the broker closed the connection; the request may be over its size limit, or against its access list',
      );
    throw new UnmetError(`${who} did not answer in ${this.timeoutMs} ms; is its daemon running?`);
  }
}

export function unreachable({ name }: BrokerRoute, error: unknown): string {
  return `cannot reach the broker at ${name}: ${messageOf(error)}`;
}

/** Sends one command with no arguments, and returns the data of its answer. */
export function askDaemon(
  login: BrokerLogin,
  board: string,
  command: string,
  timeoutMs: number,
): Promise<unknown> {
  return Remote.with(login, timeoutMs, async (remote) => (await remote.ask(board, command)).data);
}

function parse(payload: Buffer): Response | Part | null | undefined {
  try {
    return fromJson(payload.toString()) as Response | Part | null;
  } catch {
    return undefined;
  }
}
