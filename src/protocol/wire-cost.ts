import type { TableSize } from '../contract/driver.js';
import { sum } from '../kernels/arrays.js';
import { bitsFor } from '../kernels/bits.js';
import { framedBytes } from './framing.js';
import { ENVELOPE_BYTES, type BoardLimits } from './messages.js';

const LONGEST_STATUS_BYTES = 90;
const LONGEST_REPLY_BYTES = 36;
const LONGEST_COMMIT_BYTES = 40;

export function chunkBytes({ messageBytes }: BoardLimits): number {
  return messageBytes - ENVELOPE_BYTES;
}

/** The most bytes that pushing a program puts on the line to the board, with no retry. */
export function pushBytes(programBytes: number, limits: BoardLimits): number {
  return chunkedBytes(programBytes, limits) + framedBytes(LONGEST_COMMIT_BYTES);
}

/** The most bytes that a frame puts on the line to the host: the report, and the replies to a push. */
export function reportBytes(tables: readonly TableSize[], programBytes: number, limits: BoardLimits): number {
  const replies = 1 + Math.ceil(programBytes / chunkBytes(limits));
  return (
    framedBytes(LONGEST_STATUS_BYTES) +
    sum(tables.map(({ values, largest }) => chunkedBytes(values * varintBytes(largest), limits))) +
    replies * framedBytes(LONGEST_REPLY_BYTES)
  );
}

export function varintBytes(value: number): number {
  return Math.ceil(bitsFor(value | 1) / 7);
}

/** 0 on a link with no stated rate. */
export function wireMicroseconds(
  bytes: number,
  { linkBytesPerSecond }: Pick<BoardLimits, 'linkBytesPerSecond'>,
): number {
  return linkBytesPerSecond === 0 ? 0 : (1e6 * bytes) / linkBytesPerSecond;
}

function chunkedBytes(bytes: number, limits: BoardLimits): number {
  const chunks = Math.ceil(bytes / chunkBytes(limits));
  return framedBytes(bytes) + chunks * (1 + framedBytes(ENVELOPE_BYTES));
}
