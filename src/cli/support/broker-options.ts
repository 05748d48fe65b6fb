// How `ctl` and `dashboard` find a broker.
import type { Command } from 'commander';
import { brokerUrl } from '../../config/outlets.js';
import type { Config } from '../../config/schema.js';
import { InputError } from '../../kernels/errors.js';
import { reachable } from '../../link/address.js';
import type { BrokerLogin, Credentials } from '../../telemetry/broker-login.js';
import { DEFAULT_MQTT_PORT } from '../../telemetry/topics.js';

export interface BrokerOptions extends Credentials {
  readonly config?: string;
  readonly broker?: string;
  readonly mqttPort?: number | undefined;
  readonly caFile?: string;
}

export function addBrokerOptions(command: Command): Command {
  return command
    .option('--config <file>', "take the broker and its login from a daemon's configuration")
    .option('--broker <url>', 'default: the embedded broker on this machine')
    .option('--username <name>', 'the login at that broker')
    .option('--password-env <variable>', 'the environment variable that holds its password')
    .option('--password-file <file>', 'the file that holds it')
    .option('--ca-file <file>', "the authority that signed the broker's certificate");
}

export function loginFor(options: BrokerOptions, config: Config | undefined): BrokerLogin {
  const { broker, mqttPort, username, passwordEnv, passwordFile, caFile } = options;
  if (broker !== undefined && !brokerUrl.safeParse(broker).success)
    throw new InputError('--broker must start mqtt://, mqtts://, ws:// or wss://');
  const port = mqttPort ?? config?.mqtt.port ?? DEFAULT_MQTT_PORT;
  const embedded = {
    ...config?.access,
    url: `mqtt://${reachable(config?.mqtt.host ?? '127.0.0.1')}:${port}`,
  };
  const url = config?.mqtt.url;
  // A configuration's login is for its own broker alone.
  const configured: BrokerLogin = url === undefined ? embedded : { ...config?.mqtt, url };
  return {
    ...(broker === undefined ? configured : { url: broker }),
    ...(username !== undefined && { username }),
    ...((passwordEnv ?? passwordFile) !== undefined && { passwordEnv, passwordFile }),
    ...(caFile !== undefined && { caFile }),
  };
}
