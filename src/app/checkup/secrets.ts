import { statSync } from 'node:fs';
import type { Config } from '../../config/schema.js';
import { messageOf } from '../../kernels/errors.js';
import { parseBrokerUrl } from '../../telemetry/broker-address.js';
import { passwordOf, routeTo, type BrokerRoute } from '../../telemetry/broker-login.js';
import { failed, ok, warning, type Finding, type Outcome } from './outcome.js';

/** Reads every password, key and certificate. `route` leads to an outside broker, if its login could be read. */
export function checkSecrets(config: Config): { findings: Finding[]; route?: BrokerRoute | undefined } {
  const { mqtt, access } = config;
  const { url } = mqtt;
  try {
    if (url !== undefined) parseBrokerUrl(url);
  } catch (error) {
    return { findings: [{ check: 'broker', ...failed(messageOf(error), 'correct mqtt.url') }] };
  }
  try {
    const route = url === undefined ? undefined : routeTo({ ...mqtt, url });
    if (access) passwordOf(access);
    return { route, findings: [{ check: 'secrets', ...checkModes(config) }] };
  } catch (error) {
    const outcome = failed(
      messageOf(error),
      'correct that, or provide it to this command as you do to the daemon',
    );
    const skipped = { check: 'broker', result: 'skipped', detail: 'a secret cannot be used' } as const;
    return { findings: [{ check: 'secrets', ...outcome }, ...(url === undefined ? [] : [skipped])] };
  }
}

function checkModes({ mqtt, access }: Config): Outcome {
  const files = [mqtt.passwordFile, mqtt.keyFile ?? mqtt.certFile, access?.passwordFile].filter(
    (file) => file !== undefined,
  );
  const open = files.find((file) => statSync(file).mode & 0o004);
  if (open !== undefined) return warning(`anybody on this machine can read ${open}`, `chmod o-r ${open}`);
  return ok((mqtt.passwordEnv ?? files.at(0) ?? access) ? 'all can be read' : 'none is needed');
}
