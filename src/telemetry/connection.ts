import type { IClientOptions, MqttClient } from 'mqtt';
import type { BrokerRoute } from './broker-login.js';
import type { Logger } from './log.js';

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;
/** Longer than a rival's longest wait, so a connection that lasts this long has none. */
const SETTLED_MS = 2 * LONGEST_RETRY_MS;
/** After this many connections in a row were accepted and soon closed, a rival is the likely cause. */
const EVICTIONS_TO_BLAME = 3;

/** A client that connects again for ever, with backoff, logs each new trouble once, and queues nothing. */
export function keepConnected(route: BrokerRoute, options: IClientOptions, log: Logger): MqttClient {
  const broker = route.name;
  const client = route.connect({
    // The cache would hold a buffer for each 16-bit number, here and in the embedded broker: 12 MB.
    writeCache: false,
    keepalive: 10,
    reconnectPeriod: FIRST_RETRY_MS,
    reconnectOnConnackError: true,
    queueQoSZero: false,
    resubscribe: false,
    ...options,
  });
  let lastProblem = '';
  let connectedMs: number | undefined;
  let evictions = 0;
  const waitFor = (retryMs: number): void => {
    client.options.reconnectPeriod = Math.min(LONGEST_RETRY_MS, retryMs);
  };
  const complain = (problem: string): void => {
    if (problem !== lastProblem) log.warn({ broker, problem }, 'no broker; scheduling goes on');
    lastProblem = problem;
  };

  client.on('connect', () => {
    if (lastProblem !== '') log.info({ broker }, 'connected to the broker');
    lastProblem = '';
    connectedMs = performance.now();
  });
  // Before the client's own listener, which sets its timer from the period.
  client.prependListener('close', () => {
    if (connectedMs === undefined) {
      // A broker that cannot be reached has restarted, and has not preferred a rival.
      evictions = 0;
      return;
    }
    evictions = performance.now() - connectedMs < SETTLED_MS ? evictions + 1 : 0;
    connectedMs = undefined;
    waitFor(FIRST_RETRY_MS * 2 ** Math.max(0, evictions - 1));
    if (evictions !== EVICTIONS_TO_BLAME) return;
    log.warn(
      { broker, clientId: client.options.clientId },
      'the broker keeps closing the connection: another daemon probably has the same name or mqtt.clientId',
    );
  });
  client.on('reconnect', () => {
    waitFor(2 * (client.options.reconnectPeriod ?? 0));
  });
  client.on('error', (error) => {
    complain(error.message || String((error as NodeJS.ErrnoException).code));
  });
  client.on('offline', () => {
    if (lastProblem === '') complain('the connection closed');
  });
  return client;
}
