import { Duplex } from 'node:stream';
import { Allowance } from './allowance.js';

export const MOST_PACKET_BYTES = 2 ** 18;
const PACKETS = { perSecond: 200, burst: 400 };
const BYTES = { perSecond: 2 ** 20, burst: 2 ** 21 };
/** A client may fall behind by this much, or for this long. */
const MOST_BACKLOG_BYTES = 2 ** 24;
const MOST_BACKLOG_MS = 5000;

/**
 * A client's connection, as the embedded broker sees it. Writing never waits, so a frozen client holds up no other.
 * A client that falls behind, or sends too much or too fast, is cut off before the broker buffers it.
 */
export class GuardedStream extends Duplex {
  private readonly packets = new Allowance(PACKETS.perSecond, PACKETS.burst);
  private readonly bytes = new Allowance(BYTES.perSecond, BYTES.burst);
  /** Bytes of the current packet's body still to come. */
  private bodyLeft = 0;
  /** Bytes of the next packet's header so far, and the length that they give. */
  private header = { bytes: 0, length: 0 };
  private backlogTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: Duplex,
    private readonly cutOff: (reason: string) => void,
  ) {
    super({ writableHighWaterMark: 2 ** 30 });
    socket.on('data', (chunk: Buffer) => {
      const objection = this.objectionTo(chunk);
      if (objection !== undefined) this.cut(objection);
      else if (!this.push(chunk)) socket.pause();
    });
    socket.on('drain', () => {
      clearTimeout(this.backlogTimer);
      this.backlogTimer = undefined;
    });
    socket.on('error', () => this.destroy());
    // What it sent last is still read.
    for (const event of ['end', 'close']) socket.on(event, () => this.push(null));
  }

  override _read(): void {
    this.socket.resume();
  }

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    const { socket } = this;
    socket.cork();
    for (const { chunk } of chunks) if (socket.writable) socket.write(chunk);
    socket.uncork();
    if (socket.writableLength > MOST_BACKLOG_BYTES) this.cut('it has stopped reading');
    else if (socket.writableNeedDrain) {
      this.backlogTimer ??= setTimeout(() => {
        this.cut('it has stopped reading');
      }, MOST_BACKLOG_MS).unref();
    }
    done();
  }

  override _destroy(_error: unknown, done: () => void): void {
    clearTimeout(this.backlogTimer);
    // A refusal has just been written, and should reach the client.
    this.socket.end();
    setTimeout(() => this.socket.destroy(), 100).unref();
    done();
  }

  private cut(reason: string): void {
    if (!this.destroyed) this.cutOff(reason);
    this.socket.destroy();
    this.destroy();
  }

  /** An MQTT packet is a byte of type, its length in base 128, and that many bytes. */
  private objectionTo(chunk: Buffer): string | undefined {
    for (let at = 0; at < chunk.length;) {
      const skipped = Math.min(this.bodyLeft, chunk.length - at);
      this.bodyLeft -= skipped;
      at += skipped;
      if (at === chunk.length) break;
      const [byte, place] = [chunk[at++], this.header.bytes++];
      if (place === 0) continue;
      this.header.length += (byte & 127) * 128 ** (place - 1);
      if (this.header.length > MOST_PACKET_BYTES || place > 4)
        return `it sent a packet of over ${MOST_PACKET_BYTES} bytes`;
      if (byte > 127) continue;
      if (!this.packets.take() || !this.bytes.take(this.header.length)) return 'it sends too fast';
      this.bodyLeft = this.header.length;
      this.header = { bytes: 0, length: 0 };
    }
    return undefined;
  }
}
