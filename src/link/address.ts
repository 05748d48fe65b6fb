import { InputError, quote } from '../kernels/errors.js';
import { numberUnder } from '../kernels/spelling.js';

export type LinkAddress =
  | { readonly kind: 'serial'; readonly path: string; readonly baud: number }
  | { readonly kind: 'tcp'; readonly host: string; readonly port: number }
  | { readonly kind: 'pcie'; readonly path: string };

const DEFAULT_BAUD = 115_200;

export function parseLinkAddress(url: string): LinkAddress {
  const serial = /^serial:([^?]+)(?:\?baud=(.+))?$/.exec(url);
  const baud = numberUnder('baud', serial?.at(2) ?? String(DEFAULT_BAUD)) ?? 0;
  if (serial && Number.isInteger(baud) && baud >= 100 && baud < 1e10)
    return { kind: 'serial', path: serial[1], baud };
  const tcp = /^tcp:\/\/(?:\[([\da-fA-F:.]+)\]|([\w.-]+)):(\d{1,5})$/.exec(url);
  if (tcp && Number(tcp[3]) < 2 ** 16)
    return { kind: 'tcp', host: tcp.at(1) ?? tcp[2], port: Number(tcp[3]) };
  const pcie = /^pcie:([^?]+)$/.exec(url);
  if (pcie) return { kind: 'pcie', path: pcie[1] };
  throw new InputError(
    `${quote(url)} is not a link; write serial:/dev/ttyUSB0?baud=921600, tcp://host:port or pcie:/dev/uio0`,
  );
}

export function formatLinkAddress(address: LinkAddress): string {
  if (address.kind === 'serial') return `serial:${address.path}?baud=${address.baud}`;
  if (address.kind === 'pcie') return `pcie:${address.path}`;
  return `tcp://${hostInUrl(address.host)}:${address.port}`;
}

/** The address, as a URL writes it, by which this machine reaches a server that listens on `host`. */
export function reachable(host: string): string {
  if (host === '0.0.0.0') return '127.0.0.1';
  return hostInUrl(host === '::' ? '::1' : host);
}

function hostInUrl(host: string): string {
  return host.includes(':') ? `[${host}]` : host;
}
