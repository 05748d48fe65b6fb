// What `heddle doctor` looks at. Nothing here changes a file, or touches a board whose daemon answers.
import { statSync } from 'node:fs';
import { createServer } from 'node:net';
import { statePathOf } from '../../config/load.js';
import type { Config } from '../../config/schema.js';
import { messageOf } from '../../kernels/errors.js';
import { listen } from '../../link/listen.js';
import { loginOptions, passwordOf, withoutSecrets, type BrokerLogin } from '../../telemetry/broker-login.js';
import { Remote } from '../../telemetry/remote.js';
import { DEFAULT_MQTT_PORT } from '../../telemetry/topics.js';
import type { DaemonStatus } from '../daemon.js';
import { DEFAULT_HTTP_PORT } from '../outlets.js';
import { checkLink } from './board.js';
import { adviceFor, failed, ok, warning, type Finding, type Outcome } from './outcome.js';
import { checkState } from './state.js';

export type { Finding };

const PATIENCE_MS = 2000;
const BROKER_ADVICE: [RegExp, string][] = [
  [/authori[sz]ed|password/i, "check mqtt.username and the password against the broker's"],
  [
    /certificate|altnames/i,
    "set mqtt.caFile to the authority that signed the broker's certificate, and use the name in it",
  ],
  [/SSL|TLS|ECONNRESET/, 'check that the port suits the scheme: mqtts:// is usually 8883, and mqtt:// 1883'],
  [/./, 'check mqtt.url, and that the broker is running'],
];

export async function checkup(path: string, config: Config, login: BrokerLogin): Promise<Finding[]> {
  const { mqtt, dashboard, name } = config;
  const findings: Finding[] = [];
  const note = (check: string, outcome: Outcome): number => findings.push({ check, ...outcome });
  note('secrets', checkSecrets(config));
  note('state', checkState(statePathOf(path, config)));

  let unreachable: string | undefined;
  const running = await Remote.with(login, PATIENCE_MS, (remote) =>
    remote.ask(name, 'status').then(
      ({ data }) => data as DaemonStatus,
      () => undefined,
    ),
  ).catch((error: unknown) => void (unreachable = messageOf(error)));
  if (unreachable !== undefined && mqtt.url !== undefined)
    note('broker', failed(unreachable, adviceFor(unreachable, BROKER_ADVICE)));
  else if (running || mqtt.url !== undefined)
    note('broker', ok(`${withoutSecrets(login.url)} takes the login`));
  else
    note(
      'broker',
      await checkListener(
        'the embedded broker',
        mqtt.host,
        mqtt.port ?? DEFAULT_MQTT_PORT,
        'mqtt.port, or mqtt.url to use the broker that is there',
      ),
    );
  if (dashboard.enabled && !running)
    note(
      'dashboard',
      await checkListener('the page', dashboard.host, dashboard.port ?? DEFAULT_HTTP_PORT, 'dashboard.port'),
    );

  return [...findings, ...(await checkLink(config, running))];
}

function checkSecrets({ mqtt, access }: Config): Outcome {
  try {
    loginOptions({ ...mqtt, url: '' });
    if (access) passwordOf(access);
  } catch (error) {
    return failed(messageOf(error), 'provide it to this command as you do to the daemon');
  }
  const open = [mqtt.passwordFile, access?.passwordFile].find(
    (file) => file !== undefined && statSync(file).mode & 0o004,
  );
  if (open !== undefined) return warning(`anybody on this machine can read ${open}`, `chmod o-r ${open}`);
  return ok((mqtt.passwordEnv ?? mqtt.passwordFile ?? access) ? 'all can be read' : 'none is needed');
}

async function checkListener(what: string, host: string, port: number, key: string): Promise<Outcome> {
  const server = createServer();
  try {
    await listen(server, what, host, port);
    return ok(`${what} can listen on ${host} port ${port}`);
  } catch (error) {
    return failed(messageOf(error), `set ${key}`);
  } finally {
    server.close();
  }
}
