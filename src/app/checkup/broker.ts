// Does at an outside broker what the daemon will do there, under another client id, and leaves no trace.
import { randomBytes } from 'node:crypto';
import type { Config } from '../../config/schema.js';
import { messageOf } from '../../kernels/errors.js';
import type { BrokerRoute } from '../../telemetry/broker-login.js';
import { BrokerTrouble } from '../../telemetry/broker-trouble.js';
import { negotiate } from '../../telemetry/connection.js';
import { LEAST_PACKET_BYTES, packetBytes } from '../../telemetry/packet-limit.js';
import { Remote, unreachable } from '../../telemetry/remote.js';
import { OFFLINE, topicOf } from '../../telemetry/topics.js';
import type { DaemonStatus } from '../daemon.js';
import { Echo, PATIENCE_MS } from './echo.js';
import { failed, ok, together, warning, type Outcome } from './outcome.js';

/** `frame` was measured at up to 179 kB for 256 ports. */
const PACKET_BYTES_PER_PORT = 700;
/** Enough for stats, and for the list of commands. */
const SMALL_BOARD_BYTES = 8192;

interface BrokerReport {
  readonly outcome: Outcome;
  /** Of the board's daemon, if that answers there. */
  readonly status?: DaemonStatus | undefined;
}

/** `running` is the status of the board's daemon, if that has answered on its page. */
export async function checkBroker(
  route: BrokerRoute,
  config: Config,
  running: DaemonStatus | undefined,
): Promise<BrokerReport> {
  const { hazard } = route;
  if (hazard) return { outcome: failed(hazard.message, hazard.advice) };
  const suffix = randomBytes(3).toString('hex');
  const clientId = `${route.clientId ?? `heddle-${config.name}`}-${suffix}`;
  const topic = topicOf(config.name, 'response', 'doctor');
  // An empty retained message leaves nothing behind, and removes what this check may have left.
  const will = { topic, payload: Buffer.alloc(0), qos: 1, retain: true } as const;
  let echo;
  try {
    echo = new Echo(await negotiate(route, { clientId, will, connectTimeout: PATIENCE_MS }));
  } catch (error) {
    return {
      outcome: failed(unreachable(route, error), error instanceof BrokerTrouble ? error.advice : undefined),
    };
  }
  try {
    const access = await checkAccess(echo, config.name, topic, suffix);
    if (access?.result === 'failed') return { outcome: access };
    const [status, hasStats] = await Promise.all([
      new Remote(echo.client, PATIENCE_MS).ask(config.name, 'status').then(
        ({ data }) => data as DaemonStatus,
        () => undefined,
      ),
      echo.hearsAny(topicOf(config.name, 'stats')),
    ]);
    const isRunning = hasStats || (running ?? status) !== undefined;
    const troubles = access
      ? [access]
      : [
          isRunning
            ? await checkDaemon(echo, config.name, status !== undefined, hasStats)
            : await checkStateTopic(echo, config.name),
          await checkRetention(echo, topic),
          await checkSizes(echo, topic, config),
          echo.terms.qos === 0
            ? warning('it refuses QoS 1, so the last will is sent with QoS 0', 'allow QoS 1 at the broker')
            : undefined,
        ].filter((trouble) => trouble !== undefined);
    return { status, outcome: summary(route, troubles) };
  } catch (error) {
    return { outcome: failed(messageOf(error), adviceOnAccess(config.name)) };
  } finally {
    await echo.close();
  }
}

function summary({ name }: BrokerRoute, troubles: readonly Outcome[]): Outcome {
  if (troubles.length === 0)
    return ok(`${name} takes the login, a retained will and a subscription, and returns a message`);
  const outcome = together(troubles);
  return { ...outcome, detail: `${name}: ${outcome.detail}` };
}

/** The daemon reads requests and writes responses. `status` is a question, so a running daemon only answers it. */
async function checkAccess(
  echo: Echo,
  board: string,
  topic: string,
  id: string,
): Promise<Outcome | undefined> {
  const advice = adviceOnAccess(board);
  const requests = topicOf(board, 'request', '+');
  if (!(await echo.subscribe(requests)))
    return failed(`the broker refused the subscription to ${requests}, so no command would be heard`, advice);
  await echo.subscribe(topic);
  const payload = JSON.stringify({ id: `doctor-${id}` });
  const [response, request] = await Promise.all([
    echo.send(topic, payload),
    echo.send(topicOf(board, 'request', 'status'), payload),
  ]);
  if (response === 'heard' && request === 'heard') return undefined;
  if (response === 'denied') return failed(`the broker refused a message on ${topic}`, advice);
  if (response === 'lost') return failed(`a message on ${topic} did not come back from the broker`, advice);
  if (request === 'lost' || request === 'taken')
    return failed(`a message on ${requests} did not come back, so no command would be heard`, advice);
  return warning(
    'this login may not both send and hear commands, so the round trip is unproven and "heddle ctl" needs another',
    advice,
  );
}

/** Only a running daemon can show that its own client id and its own topics are let through. */
async function checkDaemon(
  echo: Echo,
  board: string,
  hasAnswered: boolean,
  hasStats: boolean,
): Promise<Outcome | undefined> {
  if (!hasAnswered)
    return failed(
      'the daemon is running, but does not answer on this broker',
      "read the daemon's log, and restart it if the configuration has changed",
    );
  const hasState = await echo.hearsAny(topicOf(board, 'state'));
  if (hasState && hasStats) return undefined;
  const silent = topicOf(board, hasState ? 'stats' : 'state');
  return failed(`the daemon answers, but nothing arrives on ${silent}`, adviceOnAccess(board));
}

/** With no daemon, "offline" is true and may be said. It is not retained. */
async function checkStateTopic(echo: Echo, board: string): Promise<Outcome | undefined> {
  const topic = topicOf(board, 'state');
  await echo.subscribe(topic);
  const fate = await echo.send(topic, OFFLINE);
  if (fate === 'heard' || fate === 'taken') return undefined;
  return failed(`a message on ${topic} did not get through`, adviceOnAccess(board));
}

function adviceOnAccess(board: string): string {
  return `let this login read and write ${topicOf(board, '#')} in the broker's access list`;
}

async function checkRetention(echo: Echo, topic: string): Promise<Outcome | undefined> {
  if (echo.terms.canRetain && (await echo.retains(topic))) return undefined;
  return failed(
    'it keeps no retained messages, so a new subscriber cannot learn that a daemon is offline',
    'turn them on; in Mosquitto that is "retain_available true"',
  );
}

/** Last of all, because a broker may hang up at a packet that is too large. */
async function checkSizes(echo: Echo, topic: string, { mqtt, board }: Config): Promise<Outcome | undefined> {
  const { mostPacketBytes: stated, isVersion5 } = echo.terms;
  const advice = "raise the broker's limit on a message's size";
  if (stated < LEAST_PACKET_BYTES)
    return failed(`its packet size limit of ${stated} bytes is too small`, advice);
  const wanted = Math.max(SMALL_BOARD_BYTES, PACKET_BYTES_PER_PORT * (board?.ports ?? 0));
  const most = Math.min(wanted, stated, mqtt.maxPacketSize ?? Infinity);
  for (const bytes of new Set([Math.min(most, SMALL_BOARD_BYTES), most])) {
    const filler = ' '.repeat(bytes - packetBytes(topic, '{}'));
    const fate = await echo.send(topic, `{${filler}}`).catch(() => 'hung up');
    if (fate === 'heard') continue;
    // The daemon can find a limit only if the broker objects in some way.
    const judge = fate === 'lost' && !isVersion5 && bytes <= SMALL_BOARD_BYTES ? failed : warning;
    return judge(
      `a message of ${bytes} bytes did not get through, so it has a size limit that it does not state`,
      `${advice}, or set mqtt.maxPacketSize to it`,
    );
  }
  if (stated >= wanted) return undefined;
  return warning(
    `its packet size limit is ${stated} bytes, so larger messages are shortened or left out`,
    advice,
  );
}
