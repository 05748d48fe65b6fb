import { UnmetError } from '../../kernels/errors.js';
import { decodeHostMessage, encodeBoardMessage } from '../../protocol/codec.js';
import { Deframer, frameMessage } from '../../protocol/framing.js';
import type { BoardMessage } from '../../protocol/messages.js';
import type { ByteStream, Dial, StreamEvents } from '../byte-stream.js';
import { reportMessages } from '../report-messages.js';
import { WindowBridge } from './bridge.js';
import { CHUNK_LIMITS, discover } from './layout.js';
import { Mapping, pollIntervalUs } from './mapping.js';

export function windowDialer(path: string): Dial {
  return (events) => new WindowStream(path, events);
}

/** A mapped window, made to look like the byte stream of any other link. */
class WindowStream implements ByteStream {
  private mapping: Mapping | undefined;
  private bridge: WindowBridge | undefined;
  private isClosed = false;
  private readonly deframer = new Deframer(CHUNK_LIMITS.messageBytes, {
    // The bridge may have to keep a Write until the board is free, and the deframer's memory is reused.
    message: (bytes) => this.bridge?.send(decodeHostMessage(Buffer.from(bytes))),
    discarded: () => undefined,
  });

  constructor(
    private readonly path: string,
    private readonly events: StreamEvents,
  ) {
    setImmediate(() => {
      this.attempt(() => {
        this.open();
      });
    });
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => {
      this.deframer.push(bytes);
    });
  }

  close(): void {
    this.isClosed = true;
    this.mapping?.close();
  }

  private open(): void {
    const mapping = (this.mapping = new Mapping(this.path, 'host'));
    const layout = discover(mapping);
    const bridge = (this.bridge = new WindowBridge(mapping, layout, {
      replied: (session, reply) => {
        this.pass(session, [reply]);
      },
      reported: (session, report) => {
        if (!this.events.reported) this.pass(session, reportMessages(report, layout.welcome.limits));
        else queueMicrotask(() => this.isClosed || this.events.reported?.(session, report));
      },
    }));
    mapping.watch(bridge.watchedOffsets, pollIntervalUs(layout.welcome.geometry.frameNanoseconds), () => {
      this.attempt(() => {
        bridge.poll();
      });
    });
    this.events.opened();
  }

  /** Later, because no stream answers from inside `write`, and the answer may close it. */
  private pass(session: number, bodies: BoardMessage['body'][]): void {
    queueMicrotask(() => {
      for (const body of bodies)
        if (!this.isClosed) this.events.received(frameMessage(encodeBoardMessage({ session, body })));
    });
  }

  private attempt(step: () => void): void {
    try {
      if (!this.isClosed) step();
    } catch (error) {
      if (!(error instanceof UnmetError)) throw error;
      const reason = this.mapping ? `${this.path}: ${error.message}` : error.message;
      this.close();
      queueMicrotask(() => {
        this.events.closed(reason);
      });
    }
  }
}
