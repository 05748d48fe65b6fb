// How `ctl` and `dashboard` find a broker.
import type { Command } from 'commander';
import { brokerUrl } from '../../config/outlets.js';
import type { Config } from '../../config/schema.js';
import { InputError } from '../../kernels/errors.js';
import { reachable } from '../../link/address.js';
import type { BrokerLogin, Credentials } from '../../telemetry/broker-login.js';
import type { TlsFiles } from '../../telemetry/tls-files.js';
import { DEFAULT_MQTT_PORT } from '../../telemetry/topics.js';

export interface BrokerOptions extends Credentials, TlsFiles {
  readonly config?: string;
  readonly broker?: string;
  readonly mqttPort?: number | undefined;
}

export function addBrokerOptions(command: Command): Command {
  return command
    .option('--config <file>', "take the broker and its login from a daemon's configuration")
    .option('--broker <url>', 'default: the embedded broker on this machine')
    .option('--username <name>', 'the login at that broker')
    .option('--password-env <variable>', 'the environment variable that holds its password')
    .option('--password-file <file>', 'the file that holds it')
    .option('--ca-file <file>', "the authority that signed the broker's certificate")
    .option('--cert-file <file>', 'a client certificate, for a broker that wants one')
    .option('--key-file <file>', "that certificate's key");
}

export function loginFor(options: BrokerOptions, config: Config | undefined): BrokerLogin {
  const { broker, username, passwordEnv, passwordFile, caFile, certFile, keyFile } = options;
  const complaint = brokerUrl.optional().safeParse(broker).error?.issues[0].message;
  if (complaint !== undefined) throw new InputError(`--broker: ${complaint}`);
  // A configuration's login is for its own broker alone.
  const login = broker === undefined ? configuredLogin(options, config) : { url: broker };
  return {
    ...login,
    ...(username !== undefined && { username, url: withoutUsername(login.url) }),
    ...((passwordEnv ?? passwordFile) !== undefined && { passwordEnv, passwordFile }),
    ...(caFile !== undefined && { caFile }),
    ...(certFile !== undefined && { certFile, keyFile }),
    ...(keyFile !== undefined && { keyFile }),
  };
}

function configuredLogin({ mqttPort }: BrokerOptions, config: Config | undefined): BrokerLogin {
  const url = config?.mqtt.url;
  if (url !== undefined) return { ...config?.mqtt, url };
  const port = mqttPort ?? config?.mqtt.port ?? DEFAULT_MQTT_PORT;
  if (port === 0)
    throw new InputError('port 0 lets the daemon take any port; pass the one in its log as --mqtt-port');
  return { ...config?.access, url: `mqtt://${reachable(config?.mqtt.host ?? '127.0.0.1')}:${port}` };
}

function withoutUsername(url: string): string {
  return URL.canParse(url) ? Object.assign(new URL(url), { username: '' }).href : url;
}
