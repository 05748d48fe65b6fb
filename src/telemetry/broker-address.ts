import { domainToASCII } from 'node:url';
import { InputError } from '../kernels/errors.js';

const DEFAULT_PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };

type Scheme = keyof typeof DEFAULT_PORTS;

export interface BrokerAddress {
  /** Safe to show: it has no login and no query. */
  readonly name: string;
  readonly scheme: Scheme;
  readonly isTls: boolean;
  /** An IPv6 address has no brackets here. */
  readonly host: string;
  readonly port: number;
  /** With the query. Only a WebSocket uses it. */
  readonly path: string;
  readonly username: string | undefined;
  readonly password: string | undefined;
  readonly clientId: string | undefined;
}

/** Throws an InputError that names the faulty part, and never repeats a login. */
export function parseBrokerUrl(text: string): BrokerAddress {
  // An embedded broker may listen on an IPv6 address with a zone, which URL does not take.
  const zone = /^mqtt:\/\/\[[\da-f:]+(%[\w.-]+)\]/i.exec(text)?.[1] ?? '';
  const plain = text.replace(zone, '');
  const url = URL.canParse(plain) ? new URL(plain) : undefined;
  const scheme = url?.protocol.slice(0, -1) ?? '';
  // Any other URL has been validated, so this one was made from the embedded broker's keys.
  if (!url || !isScheme(scheme)) throw new InputError('mqtt.host is not a host name or an address');
  const name = `${scheme}://${url.host}${url.pathname}`;
  if (url.port === '0') throw new InputError(`${name}: no broker listens on port 0; give its real port`);
  const decoded = (part: string, escaped: string): string | undefined => {
    try {
      return decodeURIComponent(escaped) || undefined;
    } catch {
      throw new InputError(`${name}: the URL's ${part} has a bad percent escape; write % itself as %25`);
    }
  };
  const host = url.hostname.startsWith('[')
    ? url.hostname.slice(1, -1) + zone
    : domainToASCII(decoded('host', url.hostname) ?? '');
  if (host === '') throw new InputError(`${name}: the URL's host is not a host name or an address`);
  return {
    name,
    scheme,
    isTls: scheme === 'mqtts' || scheme === 'wss',
    host,
    port: url.port === '' ? DEFAULT_PORTS[scheme] : Number(url.port),
    path: url.pathname + url.search,
    username: decoded('user name', url.username),
    password: decoded('password', url.password),
    clientId: url.searchParams.get('clientId') || undefined,
  };
}

function isScheme(word: string): word is Scheme {
  return Object.hasOwn(DEFAULT_PORTS, word);
}
