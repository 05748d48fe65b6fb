// The daemon's own ports: whether it is there already, and if not, whether it could be.
import { createServer, type Server } from 'node:net';
import type { Config } from '../../config/schema.js';
import { messageOf } from '../../kernels/errors.js';
import { reachable } from '../../link/address.js';
import { listen } from '../../link/listen.js';
import { askDaemon } from '../../telemetry/remote.js';
import { DEFAULT_MQTT_PORT } from '../../telemetry/topics.js';
import type { DaemonStatus } from '../daemon.js';
import { DEFAULT_HTTP_PORT } from '../outlets.js';
import { failed, ok, type Finding, type Outcome } from './outcome.js';

const PATIENCE_MS = 2000;

export async function askEmbeddedBroker(config: Config): Promise<DaemonStatus | undefined> {
  const { host, port = DEFAULT_MQTT_PORT } = config.mqtt;
  return port === 0 ? askPage(config) : ask(`mqtt://${reachable(host)}:${port}`, config);
}

export async function askPage(config: Config): Promise<DaemonStatus | undefined> {
  const { enabled, host, port = DEFAULT_HTTP_PORT } = config.dashboard;
  return enabled ? ask(`ws://${reachable(host)}:${port}/mqtt`, config) : undefined;
}

function ask(url: string, { access, name }: Config): Promise<DaemonStatus | undefined> {
  return askDaemon({ ...access, url }, name, 'status', PATIENCE_MS).then(
    (status) => status as DaemonStatus,
    () => undefined,
  );
}

/** Holds both ports at once, as the daemon will. */
export async function checkListeners({ mqtt, dashboard }: Config): Promise<Finding[]> {
  const servers: Server[] = [];
  async function tryPort(what: string, host: string, port: number, key: string, more = ''): Promise<Outcome> {
    const server = createServer((socket) => socket.destroy());
    servers.push(server);
    try {
      await listen(server, what, host, port);
      return ok(`${what} can listen on ${host} port ${port}`);
    } catch (error) {
      const isPort = /in use|EACCES/.test(messageOf(error));
      const advice = isPort ? `set ${key}.port${more}` : `set ${key}.host to an address of this machine`;
      return failed(messageOf(error), advice);
    }
  }
  const findings: Finding[] = [];
  if (mqtt.url === undefined) {
    const [port, more] = [mqtt.port ?? DEFAULT_MQTT_PORT, ', or mqtt.url to use the broker that is there'];
    findings.push({
      check: 'broker',
      ...(await tryPort('the embedded broker', mqtt.host, port, 'mqtt', more)),
    });
  }
  if (dashboard.enabled) {
    const port = dashboard.port ?? DEFAULT_HTTP_PORT;
    findings.push({ check: 'dashboard', ...(await tryPort('the page', dashboard.host, port, 'dashboard')) });
  }
  for (const server of servers) server.close();
  return findings;
}
