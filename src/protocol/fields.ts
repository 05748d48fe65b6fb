// Parts of messages that a mapped window carries on their own.
import type { TableKind } from '../systems/board.js';
import { decodeBoardMessage, encodeBoardMessage } from './codec.js';
import { heddle } from './generated/heddle.js';
import { TABLE_KINDS } from './kinds.js';
import type { Reply, Welcome } from './messages.js';

export function tableNumber(kind: TableKind): number {
  return TABLE_KINDS.numberOf(kind);
}

export function tableKindOf(number: number): TableKind | undefined {
  return TABLE_KINDS.nameOf(number);
}

export function encodeWelcome(welcome: Welcome): Uint8Array {
  const body: Reply = { kind: 'reply', sequence: 0, result: 'ok', frame: 0, slot: 0, received: 0, welcome };
  const { reply } = heddle.BoardMessage.decode(encodeBoardMessage({ session: 0, body }));
  return heddle.Welcome.encode(reply?.welcome ?? {}).finish();
}

export function decodeWelcome(bytes: Uint8Array): Welcome {
  const message = heddle.BoardMessage.encode({ reply: { welcome: heddle.Welcome.decode(bytes) } }).finish();
  return (decodeBoardMessage(message).body as Reply).welcome as Welcome;
}
