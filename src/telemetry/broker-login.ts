import { createHash, timingSafeEqual } from 'node:crypto';
import { connect, type IClientOptions, type MqttClient } from 'mqtt';
import { InputError } from '../kernels/errors.js';
import { readTextFile } from '../traffic/text-file.js';
import { parseBrokerUrl, type BrokerAddress } from './broker-address.js';
import { BrokerTrouble, explainFailure, RENEW, type Failure } from './broker-trouble.js';
import { readTlsFiles, rereadTlsFiles, type TlsFiles, type TlsMaterial } from './tls-files.js';

export interface Credentials {
  readonly username?: string | undefined;
  readonly passwordEnv?: string | undefined;
  readonly passwordFile?: string | undefined;
}

export interface BrokerLogin extends Credentials, TlsFiles {
  readonly url: string;
  readonly clientId?: string | undefined;
}

/** A broker that can be connected to. */
export interface BrokerRoute {
  /** Safe to show. */
  readonly name: string;
  /** It is inside this process, so its ways are known. */
  readonly isEmbedded?: boolean;
  /** The daemon's, if the user chose one. */
  readonly clientId?: string | undefined;
  /** What is wrong with the login, though it may get in. Whoever connects must tell the user. */
  readonly hazard?: BrokerTrouble | undefined;
  connect(options: IClientOptions): MqttClient;
  explain?(failure: Failure | undefined, hasWill: boolean): BrokerTrouble;
}

export type Gatekeeper = (username: string, password: string) => boolean;

const MOST_SECRET_BYTES = 2 ** 20;
/** Of any string in an MQTT packet. */
const MOST_FIELD_BYTES = 65_535;

export function passwordOf({ passwordEnv, passwordFile }: Credentials): string | undefined {
  if (passwordFile !== undefined) {
    const password = readTextFile(passwordFile, MOST_SECRET_BYTES).replace(/(?<!\n)\n+$/, '');
    if (password === '') throw new InputError(`${passwordFile}: it holds no password`);
    return fitting(`${passwordFile}: the password`, password);
  }
  if (passwordEnv === undefined) return undefined;
  const password = Object.hasOwn(process.env, passwordEnv) ? process.env[passwordEnv] : undefined;
  // The name is not repeated, because a password is easily written in its place.
  if (!password) throw new InputError('the environment variable that passwordEnv names is not set');
  return fitting('the password in the environment', password);
}

/** Reads the login's files. Throws an InputError for a login that cannot work at any broker. */
export function routeTo(login: BrokerLogin): BrokerRoute {
  const address = parseBrokerUrl(login.url);
  const { name, scheme, host, port, path, isTls } = address;
  const username = plainText('the user name', address.username ?? login.username);
  const password = fitting("the URL's password", address.password) ?? passwordOf(login);
  if (password !== undefined && username === undefined)
    throw new InputError('a password needs a user name, in mqtt.username or --username');
  if (!isTls && (login.certFile ?? login.keyFile) !== undefined)
    throw new InputError(`a client certificate needs TLS, and ${name} has none; write ${scheme}s://`);
  const clear = isTls || login.caFile === undefined ? undefined : clearText(address, password !== undefined);
  const files = isTls ? login : {};
  let tls: TlsMaterial = readTlsFiles(files);
  const untimely = tls.untimely && new BrokerTrouble(tls.untimely, RENEW);
  return {
    name,
    clientId: plainText('the client id', address.clientId ?? login.clientId),
    hazard: clear ?? (untimely || undefined),
    connect(options) {
      if (clear && password !== undefined) throw clear;
      tls = rereadTlsFiles(files, tls);
      return connect({
        protocol: scheme,
        // The client pastes a WebSocket's host into a URL.
        host: scheme.startsWith('ws') && host.includes(':') ? `[${host}]` : host,
        port,
        path,
        ...(username !== undefined && { username }),
        ...(password !== undefined && { password }),
        ...tls.options,
        ...options,
      });
    },
    explain: (failure, hasWill) =>
      explainFailure(failure, {
        isTls,
        hasWill,
        hasCertificate: 'cert' in tls.options,
        untimely: tls.untimely,
      }),
  };
}

/** Whoever names an authority believes that there is TLS. Even a port on loopback may be a tunnel to elsewhere. */
function clearText({ scheme }: BrokerAddress, hasPassword: boolean): BrokerTrouble {
  const outcome = hasPassword
    ? 'Heddle does not connect, because the password would be sent in clear'
    : 'all messages are sent in clear';
  const advice = `write ${scheme}s:// with the broker's TLS port, or drop the CA file to go without TLS`;
  const message = `a CA file (mqtt.caFile or --ca-file) is given, but ${scheme}:// has no TLS: ${outcome}`;
  return new BrokerTrouble(message, advice);
}

/** Compares digests, so that the time taken tells nothing of the password. */
export function gatekeeperFor(username: string, password: string): Gatekeeper {
  const digestOf = (...login: string[]): Buffer =>
    createHash('sha256').update(JSON.stringify(login)).digest();
  const wanted = digestOf(username, password);
  return (name, secret) => timingSafeEqual(digestOf(name, secret), wanted);
}

function fitting(what: string, text: string | undefined): string | undefined {
  if (Buffer.byteLength(text ?? '') <= MOST_FIELD_BYTES) return text;
  throw new InputError(`${what} is over MQTT's limit of ${MOST_FIELD_BYTES} bytes`);
}

/** A broker hangs up on these without a word. */
function plainText(what: string, text: string | undefined): string | undefined {
  if (!/[\p{Cc}\p{Noncharacter_Code_Point}]/u.test(text ?? '')) return fitting(what, text);
  throw new InputError(`${what} has a control character, such as a line break, which MQTT does not allow`);
}
