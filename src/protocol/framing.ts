import { crc32 } from './crc32.js';

const CRC_BYTES = 4;
const LONGEST_RUN = 254;

/** The most bytes that a message takes on the wire. */
export function framedBytes(messageBytes: number): number {
  return messageBytes + CRC_BYTES + Math.floor((messageBytes + CRC_BYTES) / LONGEST_RUN) + 3;
}

/** A zero, the message and its CRC in COBS, and a zero. The first ends whatever noise came before. */
export function frameMessage(message: Uint8Array): Uint8Array {
  const framed = Buffer.allocUnsafe(framedBytes(message.length));
  const crc = crc32(message);
  let codeAt = 1;
  let end = 2;
  for (let index = 0; index < message.length + CRC_BYTES; index++) {
    const byte = index < message.length ? message[index] : (crc >>> (8 * (index - message.length))) & 0xff;
    if (byte !== 0) framed[end++] = byte;
    if (byte !== 0 && end - codeAt <= LONGEST_RUN) continue;
    framed[codeAt] = end - codeAt;
    codeAt = end++;
  }
  framed[codeAt] = end - codeAt;
  framed[0] = framed[end] = 0;
  return framed.subarray(0, end + 1);
}

export interface DeframerEvents {
  /** The bytes are reused once this returns. */
  message(bytes: Uint8Array): void;
  /** `sample` is the start of what was dropped, and is reused too. */
  discarded(byteCount: number, sample: Uint8Array): void;
}

/** Cuts a byte stream into messages. After any damage it is back in step at the next zero. */
export class Deframer {
  private readonly framed: Uint8Array;
  private readonly decoded: Buffer;
  private length = 0;

  constructor(
    private readonly mostMessageBytes: number,
    private readonly events: DeframerEvents,
  ) {
    this.framed = new Uint8Array(framedBytes(mostMessageBytes));
    this.decoded = Buffer.alloc(this.framed.length);
  }

  push(bytes: Uint8Array): void {
    const { framed } = this;
    for (let index = 0; index < bytes.length; index++) {
      if (bytes[index] === 0) this.flush();
      else if (this.length++ < framed.length) framed[this.length - 1] = bytes[index];
    }
  }

  /** Ends the message under way, as a zero does. */
  flush(): void {
    const { length, framed, decoded } = this;
    if (length === 0) return;
    this.length = 0;
    const end = length > framed.length ? -1 : this.decode(length) - CRC_BYTES;
    const message = decoded.subarray(0, Math.max(0, end));
    if (end > 0 && end <= this.mostMessageBytes && crc32(message) === decoded.readUInt32LE(end)) {
      this.events.message(message);
    } else {
      this.events.discarded(length, framed.subarray(0, length));
    }
  }

  /** Returns the decoded length, or -1 if a run overshoots the end. */
  private decode(length: number): number {
    const { framed, decoded } = this;
    let end = 0;
    for (let at = 0; at < length;) {
      const runEnd = at + framed[at];
      if (runEnd > length) return -1;
      const isFullRun = framed[at++] > LONGEST_RUN;
      while (at < runEnd) decoded[end++] = framed[at++];
      if (!isFullRun && at < length) decoded[end++] = 0;
    }
    return end;
  }
}

/** The start of some discarded bytes, as printable text. */
export function noiseText(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 40)).replace(/[^ -~]/g, '.');
}
