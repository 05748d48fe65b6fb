import type { IClientOptions } from 'mqtt';
import { InputError } from '../kernels/errors.js';
import { readTextFile } from '../traffic/text-file.js';

export interface BrokerLogin {
  readonly url: string;
  readonly username?: string | undefined;
  readonly password?: string | undefined;
  readonly passwordEnv?: string | undefined;
  readonly caFile?: string | undefined;
}

export function loginOptions({ username, password, passwordEnv, caFile }: BrokerLogin): IClientOptions {
  if (passwordEnv !== undefined && process.env[passwordEnv] === undefined) {
    throw new InputError(`mqtt.passwordEnv names ${passwordEnv}, which is not set`);
  }
  const secret = passwordEnv === undefined ? password : process.env[passwordEnv];
  return {
    ...(username !== undefined && { username }),
    ...(secret !== undefined && { password: secret }),
    ...(caFile !== undefined && { ca: readTextFile(caFile, 2 ** 20) }),
  };
}

/** Safe to show: a URL may carry a password. */
export function withoutSecrets(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}
