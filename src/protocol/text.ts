import { isUtf8 } from 'node:buffer';
import protobuf from 'protobufjs/minimal.js';

/**
 * Reads a message whose strings need not be UTF-8, as protobuf wants them. A board's name often comes straight from an
 * EEPROM, and is no reason not to drive it.
 */
export class ForgivingReader extends protobuf.Reader {
  override stringVerify(): string {
    const bytes = Buffer.from(this.bytes());
    if (isUtf8(bytes)) return bytes.toString();
    // Escaped and not replaced, so that two boards' names stay different.
    return bytes
      .toString('latin1')
      .replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
  }
}
