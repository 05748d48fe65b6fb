import { createHash, timingSafeEqual } from 'node:crypto';
import { connect, type IClientOptions, type MqttClient } from 'mqtt';
import { InputError } from '../kernels/errors.js';
import { readTextFile } from '../traffic/text-file.js';

export interface Credentials {
  readonly username?: string | undefined;
  readonly passwordEnv?: string | undefined;
  readonly passwordFile?: string | undefined;
}

export interface BrokerLogin extends Credentials {
  readonly url: string;
  readonly caFile?: string | undefined;
  readonly clientId?: string | undefined;
}

/** A broker that can be connected to. */
export interface BrokerRoute {
  /** Safe to show. */
  readonly name: string;
  connect(options: IClientOptions): MqttClient;
}

export type Gatekeeper = (username: string, password: string) => boolean;

const MOST_SECRET_BYTES = 2 ** 20;

export function passwordOf({ passwordEnv, passwordFile }: Credentials): string | undefined {
  if (passwordFile !== undefined) {
    const password = readTextFile(passwordFile, MOST_SECRET_BYTES).replace(/\n+$/, '');
    if (password === '') throw new InputError(`${passwordFile}: it holds no password`);
    return password;
  }
  // The name is not repeated, because a password is easily written in its place.
  if (passwordEnv !== undefined && !process.env[passwordEnv])
    throw new InputError('the environment variable that passwordEnv names is not set');
  return passwordEnv && process.env[passwordEnv];
}

export function loginOptions(login: BrokerLogin): IClientOptions {
  const { username, caFile } = login;
  const password = passwordOf(login);
  return {
    ...(username !== undefined && { username }),
    ...(password !== undefined && { password }),
    ...(caFile !== undefined && { ca: readTextFile(caFile, MOST_SECRET_BYTES) }),
  };
}

export function routeTo(login: BrokerLogin): BrokerRoute {
  const secrets = loginOptions(login);
  return {
    name: withoutSecrets(login.url),
    connect: (options) => connect(login.url, { ...secrets, ...options }),
  };
}

/** Compares digests, so that the time taken tells nothing of the password. */
export function gatekeeperFor(username: string, password: string): Gatekeeper {
  const digestOf = (...login: string[]): Buffer =>
    createHash('sha256').update(JSON.stringify(login)).digest();
  const wanted = digestOf(username, password);
  return (name, secret) => timingSafeEqual(digestOf(name, secret), wanted);
}

/** Safe to show: a URL may carry a password. */
export function withoutSecrets(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}
