import { messageOf, quote } from '../kernels/errors.js';
import { decodeHostMessage } from '../protocol/codec.js';

/** What one connection has brought in place of a Welcome, and so what is likely to be wrong. */
export class HandshakeSymptoms {
  private noise = '';
  private unreadable: string | undefined;
  private hasEchoed = false;
  private hasHeardBoard = false;

  /** Bytes that were no message, as printable text. */
  takeNoise(text: string): void {
    this.noise ||= text;
  }

  /** A message with a good CRC, which answers nothing. `error` says why it could not be decoded, if it could not. */
  takeMessage(bytes: Uint8Array, session: number | undefined, error?: unknown): void {
    if (isOwnHello(bytes, session)) this.hasEchoed = true;
    else if (error === undefined) this.hasHeardBoard = true;
    else this.unreadable ??= messageOf(error);
  }

  /** Adds what came before the connection closed. A serial server says there that its port is taken. */
  explainClosing(reason: string): string {
    return this.noise === '' ? reason : `${reason}, after sending ${quote(this.noise)}`;
  }

  explainSilence(): string {
    if (this.unreadable !== undefined)
      return `the board's messages arrive intact, but cannot be decoded (${this.unreadable}); check that the firmware is built from heddle.proto`;
    if (this.hasHeardBoard)
      return "the board sends Heddle's messages, but does not answer this host; check the wire towards the board, and that it has no other host";
    if (this.hasEchoed)
      return "the link echoes Heddle's own messages, and no board answers; look for a loopback plug, or for an RS-485 adapter whose board is off or not wired";
    if (this.noise !== '')
      return `the board sends something that is not Heddle's protocol, starting ${quote(this.noise)}; check the baud rate and the firmware`;
    return 'the board is silent; check its power, the cable and the firmware';
  }
}

function isOwnHello(bytes: Uint8Array, session: number | undefined): boolean {
  try {
    const message = decodeHostMessage(bytes);
    return message.session === session && message.request.kind === 'hello';
  } catch {
    return false;
  }
}
