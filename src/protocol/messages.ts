import type { CellCounters, Geometry, TableKind } from '../contract/board.js';

export const PROTOCOL_VERSION = 1;

/** The longest message that a host takes from a board, before framing. */
export const MAX_BOARD_MESSAGE_BYTES = 65_536;

/** A Write is at most this much longer than its data; so is a TablePart than its values. */
export const ENVELOPE_BYTES = 36;

export type Request =
  | { readonly kind: 'hello'; readonly version: number; readonly silenceMilliseconds: number }
  | { readonly kind: 'ping' }
  | { readonly kind: 'write'; readonly frame: number; readonly offset: number; readonly data: Uint8Array }
  | {
      readonly kind: 'commit';
      readonly frame: number;
      readonly length: number;
      readonly crc: number;
      readonly bootId: number;
    }
  | { readonly kind: 'reboot' }
  | { readonly kind: 'unknown' };

export interface HostMessage {
  readonly session: number;
  readonly sequence: number;
  readonly request: Request;
}

/** In the order of their numbers on the wire. */
export const RESULTS = [
  'unknown',
  'ok',
  'no-session',
  'wrong-version',
  'unsupported',
  'late',
  'early',
  'incomplete',
  'too-large',
  'bad-crc',
  'invalid',
  'taken',
] as const;
export type Result = (typeof RESULTS)[number];

export interface BoardLimits {
  readonly banks: number;
  readonly bankBytes: number;
  readonly messageBytes: number;
  readonly windowBytes: number;
  /** 0 if the link is never the limit. */
  readonly linkBytesPerSecond: number;
}

export interface BoardDescription {
  readonly identity: string;
  readonly firmware: string;
  readonly canReboot: boolean;
  readonly limits: BoardLimits;
  readonly geometry: Geometry;
}

export interface Welcome extends BoardDescription {
  readonly version: number;
  readonly bootId: number;
}

export interface Reply {
  readonly kind: 'reply';
  readonly sequence: number;
  readonly result: Result;
  readonly frame: number;
  readonly slot: number;
  readonly received: number;
  readonly welcome?: Welcome | undefined;
}

export interface Status {
  readonly kind: 'status';
  readonly frame: number;
  /** Undefined while the fallback runs. */
  readonly programCrc: number | undefined;
  readonly fallbackFrames: number;
  readonly cells: CellCounters;
  readonly badMessages: number;
  readonly parts: number;
}

export interface TablePart {
  readonly kind: 'table-part';
  readonly frame: number;
  /** Undefined for a table that this Heddle does not know. */
  readonly table: TableKind | undefined;
  readonly first: number;
  readonly values: number[];
}

export interface BoardMessage {
  readonly session: number;
  readonly body: Reply | Status | TablePart | { readonly kind: 'unknown' };
}
