import type { Report } from './report-assembly.js';

/** One connection. It is never reopened, so nothing written to it can turn up on a later one. */
export interface ByteStream {
  write(bytes: Uint8Array): void;
  close(): void;
  /** What on this host may be disturbing the connection, if anything is known. It is slow. */
  suspect?(): string | undefined;
}

export interface StreamEvents {
  opened(): void;
  received(bytes: Uint8Array): void;
  /** A link that has no need of messages may hand a report over whole, in place of its bytes. */
  reported?(session: number, report: Report): void;
  /** Also when it never opened. May come more than once. */
  closed(reason: string): void;
}

/** Starts a connection. No event comes before this returns. */
export type Dial = (events: StreamEvents) => ByteStream;
