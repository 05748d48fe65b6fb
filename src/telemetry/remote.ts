import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectAsync, type MqttClient } from 'mqtt';
import { InputError, messageOf, UnmetError } from '../kernels/errors.js';
import { loginOptions, withoutSecrets, type BrokerLogin } from './broker-login.js';
import { fromJson, toJson } from './json.js';
import { topicOf, type Response } from './topics.js';

/** Retained messages come at once, but nothing marks the last of them. */
const DISCOVERY_MS = 300;

/** Sends one command to a daemon and returns the data of its answer. Without a name, the only running board is meant. */
export async function askDaemon(
  login: BrokerLogin,
  board: string | undefined,
  command: string,
  timeoutMs: number,
): Promise<unknown> {
  const options = { ...loginOptions(login), reconnectPeriod: 0, connectTimeout: timeoutMs };
  const client = await connectAsync(login.url, options, false).catch((error: unknown) => {
    throw new UnmetError(`cannot reach the broker at ${withoutSecrets(login.url)}: ${messageOf(error)}`);
  });
  client.on('error', () => undefined);
  const patience = new AbortController();
  try {
    const asked = ask(client, board, command).catch((error: unknown) => {
      throw client.connected ? error : new UnmetError('the broker closed the connection');
    });
    const response = await Promise.race([asked, sleep(timeoutMs, undefined, { signal: patience.signal })]);
    if (!response)
      throw new UnmetError(
        `${board ?? 'the board'} did not answer in ${timeoutMs} ms; is its daemon running?`,
      );
    if (response.status === 'error') throw new UnmetError(response.error);
    return response.data;
  } finally {
    patience.abort();
    client.end(true);
  }
}

async function ask(client: MqttClient, named: string | undefined, command: string): Promise<Response> {
  const board = named ?? (await findOnlyBoard(client));
  const id = randomUUID();
  const answered = new Promise<Response>((resolve) => {
    client.on('message', (_topic, payload) => {
      if (payload.includes(id)) resolve(fromJson(payload.toString()) as Response);
    });
  });
  await client.subscribeAsync(topicOf(board, 'response', command));
  await client.publishAsync(topicOf(board, 'request', command), toJson({ id }));
  return answered;
}

async function findOnlyBoard(client: MqttClient): Promise<string> {
  const boards = new Set<string>();
  client.on('message', (topic, payload) => {
    if (!payload.includes('offline')) boards.add(topic.split('/')[1]);
  });
  await client.subscribeAsync(topicOf('+', 'state'));
  for (let tries = 0; tries === 0 || (boards.size === 0 && tries < 10); tries++) await sleep(DISCOVERY_MS);
  if (boards.size > 1)
    throw new InputError(`several boards are running; pass --board with one of ${[...boards].join(', ')}`);
  if (boards.size === 0) throw new UnmetError('no board is running on this broker');
  return [...boards][0];
}
