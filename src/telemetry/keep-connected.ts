import { setTimeout as sleep } from 'node:timers/promises';
import type { IClientOptions } from 'mqtt';
import { messageOf } from '../kernels/errors.js';
import type { BrokerRoute } from './broker-login.js';
import { BrokerTrouble, type Failure } from './broker-trouble.js';
import { hangUp, negotiate, type Connection } from './connection.js';
import type { Logger } from './log.js';

export interface Keeper {
  connected(connection: Connection): void;
  /** Returns true if it knows why, and has made sure that the next connection fares better. */
  closed?(failure: Failure | undefined): boolean;
  unreachable?(): void;
}

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;
/** Longer than a rival's longest wait, so a connection that lasts this long has none. */
const SETTLED_MS = 2 * LONGEST_RETRY_MS;
/** After this many connections in a row were accepted and soon closed, a rival is the likely cause. */
const EVICTIONS_TO_BLAME = 3;
const EVICTED =
  'the broker keeps closing the connection: another daemon probably has the same name or mqtt.clientId. ' +
  "Or a message is over the broker's size limit (see mqtt.maxPacketSize), or its access list forbids a topic";

/** Connects again and again, with backoff, until `signal` aborts. It logs each new trouble once. */
export async function keepConnected(
  route: BrokerRoute,
  options: IClientOptions,
  keeper: Keeper,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  const broker = route.name;
  const isStopped = (): boolean => signal.aborted;
  let lastProblem = '';
  let evictions = 0;
  const complain = (problem: string, advice?: string): void => {
    if (problem !== lastProblem && !isStopped())
      log.warn({ broker, problem, advice }, 'no broker; scheduling goes on');
    lastProblem = problem;
  };

  /** Returns the wait before the next connection. */
  async function hold(connection: Connection): Promise<number> {
    if (lastProblem !== '') log.info({ broker }, 'connected to the broker');
    lastProblem = '';
    const connectedMs = performance.now();
    keeper.connected(connection);
    const failure = await connection.closed;
    if (isStopped()) return 0;
    const isExplained = keeper.closed?.(failure) ?? false;
    complain(failure && !isExplained ? failure.message.split('\n')[0] : 'the connection closed');
    evictions = !isExplained && performance.now() - connectedMs < SETTLED_MS ? evictions + 1 : 0;
    if (evictions === EVICTIONS_TO_BLAME) log.warn({ broker, clientId: options.clientId }, EVICTED);
    return FIRST_RETRY_MS * 2 ** Math.max(0, evictions - 1);
  }

  for (let waitMs = FIRST_RETRY_MS / 2; !isStopped();) {
    const connection = await negotiate(route, options, signal).catch((error: unknown) => {
      // A broker that cannot be reached has restarted, and has not preferred a rival.
      evictions = 0;
      keeper.unreachable?.();
      complain(messageOf(error), error instanceof BrokerTrouble ? error.advice : undefined);
    });
    if (connection && isStopped()) hangUp(connection.client);
    else waitMs = Math.min(LONGEST_RETRY_MS, connection ? await hold(connection) : 2 * waitMs);
    await sleep(waitMs, undefined, { signal }).catch(() => undefined);
  }
}
