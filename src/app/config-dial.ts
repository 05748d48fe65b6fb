import type { Config } from '../config/schema.js';
import type { LinkAddress } from '../link/address.js';
import type { Dial } from '../link/byte-stream.js';
import { dialerFor } from '../link/dial.js';
import { serialDialer } from '../link/serial-dial.js';

/** Dials any kind of link, and a serial one with the configured DTR policy. */
export function configuredDialer(link: LinkAddress, { dtr }: Config['serial']): Dial {
  return link.kind === 'serial' ? serialDialer(link.path, link.baud, dtr) : dialerFor(link);
}
