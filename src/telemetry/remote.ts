import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectAsync, type MqttClient } from 'mqtt';
import { InputError, messageOf, UnmetError } from '../kernels/errors.js';
import { loginOptions, withoutSecrets, type BrokerLogin } from './broker-login.js';
import { fromJson, toJson } from './json.js';
import { topicOf, type Response } from './topics.js';

/** Retained messages come at once, but nothing marks the last of them. */
const DISCOVERY_MS = 300;
const MOST_NAMES_SHOWN = 8;

export type Answer = Extract<Response, { status: 'ok' }>;

/** A connection to a broker, for talking to the daemons on it. */
export class Remote {
  private constructor(
    private readonly client: MqttClient,
    private readonly timeoutMs: number,
  ) {}

  /** Connects, runs `talk`, and hangs up. */
  static async with<T>(
    login: BrokerLogin,
    timeoutMs: number,
    talk: (remote: Remote) => Promise<T>,
  ): Promise<T> {
    const options = { ...loginOptions(login), reconnectPeriod: 0, connectTimeout: timeoutMs };
    const client = await connectAsync(login.url, options, false).catch((error: unknown) => {
      const reason = messageOf(error) || String((error as NodeJS.ErrnoException).code);
      throw new UnmetError(`cannot reach the broker at ${withoutSecrets(login.url)}: ${reason}`);
    });
    client.on('error', () => undefined);
    try {
      return await talk(new Remote(client, timeoutMs));
    } finally {
      client.end(true);
    }
  }

  /** The state of every board that the broker knows, by name. */
  async boards(): Promise<Map<string, string>> {
    const boards = new Map<string, string>();
    this.client.on('message', (topic, payload) => {
      const state = /"state":\s*"(\w+)"/.exec(payload.toString())?.[1];
      if (topic.endsWith('/state') && state) boards.set(topic.split('/')[1], state);
    });
    await this.inTime('the broker', this.client.subscribeAsync(topicOf('+', 'state')));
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
    const answered = new Promise<Response>((resolve) => {
      client.on('message', (topic, payload, { retain }) => {
        const response = topic === responseTopic && !retain ? parseResponse(payload) : undefined;
        if (response?.id === id) resolve(response);
      });
    });
    const exchange = async (): Promise<Response> => {
      await client.subscribeAsync(responseTopic);
      await client.publishAsync(topicOf(board, 'request', command), toJson({ ...args, id }));
      return answered;
    };
    const response = await this.inTime(board, exchange());
    if (response.status === 'ok') return response;
    throw new (response.cause === 'invalid' ? InputError : UnmetError)(response.error);
  }

  private async inTime<T extends object>(who: string, work: Promise<T>): Promise<T> {
    const patience = new AbortController();
    const result = await Promise.race([work, sleep(this.timeoutMs, undefined, { signal: patience.signal })])
      .catch((error: unknown) => {
        throw new UnmetError(`the broker did not take the request: ${messageOf(error)}`);
      })
      .finally(() => {
        patience.abort();
      });
    if (result) return result;
    if (!this.client.connected) throw new UnmetError('the broker closed the connection');
    throw new UnmetError(`${who} did not answer in ${this.timeoutMs} ms; is its daemon running?`);
  }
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

function parseResponse(payload: Buffer): Response | null | undefined {
  try {
    return fromJson(payload.toString()) as Response | null;
  } catch {
    return undefined;
  }
}
