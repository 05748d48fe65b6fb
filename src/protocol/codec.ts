// Between Heddle's message types and protobufjs, which would encode a bigint as 0 and decode 64 bits as a Long.
import Long from 'long';
import type { Part } from '../contract/family.js';
import { memberOf, partsIn } from '../families/index.js';
import { heddle } from './generated/heddle.js';
import { TABLE_KINDS } from './kinds.js';
import { RESULTS, type BoardMessage, type HostMessage, type Request, type Welcome } from './messages.js';
import { ForgivingReader } from './text.js';

type Fields = Record<string, unknown>;

export function encodeHostMessage({ session, sequence, request }: HostMessage): Uint8Array {
  return heddle.HostMessage.encode({ session, sequence, [request.kind]: request }).finish();
}

/** Throws if the bytes are not a protobuf message. A Write's data shares their memory. */
export function decodeHostMessage(bytes: Uint8Array): HostMessage {
  const message = heddle.HostMessage.decode(bytes);
  return { session: message.session, sequence: message.sequence, request: requestOf(message) };
}

function requestOf({ hello, ping, write, commit, reboot }: heddle.HostMessage): Request {
  if (hello) {
    const { version, silenceMilliseconds } = hello as heddle.Hello;
    return { kind: 'hello', version, silenceMilliseconds };
  }
  if (write) {
    const { frame, offset, data } = write as heddle.Write;
    return { kind: 'write', frame: toNumber(frame), offset, data };
  }
  if (commit) {
    const { frame, length, crc, bootId } = commit as heddle.Commit;
    return { kind: 'commit', frame: toNumber(frame), length, crc, bootId };
  }
  if (ping) return { kind: 'ping' };
  return { kind: reboot ? 'reboot' : 'unknown' };
}

export function encodeBoardMessage({ session, body }: BoardMessage): Uint8Array {
  const message: heddle.BoardMessage.$Properties = { session };
  if (body.kind === 'reply') {
    message.reply = {
      ...body,
      result: RESULTS.indexOf(body.result),
      welcome: body.welcome && welcomeFields(body.welcome),
    };
  } else if (body.kind === 'status') {
    message.status = {
      ...body,
      cellsOffered: toLong(body.cells.offered),
      cellsDelivered: toLong(body.cells.delivered),
      cellsDropped: toLong(body.cells.dropped),
      cellsQueued: toLong(body.cells.queued),
    };
  } else if (body.kind === 'table-part') {
    message.tablePart = { ...body, kind: body.table && TABLE_KINDS.numberOf(body.table) };
  }
  return heddle.BoardMessage.encode(message).finish();
}

/** Throws if the bytes are not a protobuf message, or hold a number that cannot be meant. */
export function decodeBoardMessage(bytes: Uint8Array): BoardMessage {
  const message = heddle.BoardMessage.decode(new ForgivingReader(bytes));
  return { session: message.session, body: bodyOf(message) };
}

function bodyOf(message: heddle.BoardMessage): BoardMessage['body'] {
  if (message.reply) {
    const { sequence, result, frame, slot, received, welcome } = message.reply as heddle.Reply;
    return {
      kind: 'reply',
      sequence,
      result: result in RESULTS ? RESULTS[result] : 'unknown',
      frame: toNumber(frame),
      slot,
      received,
      welcome: welcome ? welcomeOf(welcome as heddle.Welcome) : undefined,
    };
  }
  if (message.status) {
    const status = message.status as heddle.Status;
    return {
      kind: 'status',
      frame: toNumber(status.frame),
      programCrc: status.programCrc ?? undefined,
      fallbackFrames: toNumber(status.fallbackFrames),
      cells: {
        offered: toBigInt(status.cellsOffered),
        delivered: toBigInt(status.cellsDelivered),
        dropped: toBigInt(status.cellsDropped),
        queued: toBigInt(status.cellsQueued),
      },
      badMessages: status.badMessages,
      parts: status.parts,
    };
  }
  if (!message.tablePart) return { kind: 'unknown' };
  const { frame, kind, first, values } = message.tablePart as heddle.TablePart;
  return { kind: 'table-part', frame: toNumber(frame), table: TABLE_KINDS.nameOf(kind), first, values };
}

/** A mapped window carries a Welcome on its own. */
export function encodeWelcome(welcome: Welcome): Uint8Array {
  return heddle.Welcome.encode(welcomeFields(welcome)).finish();
}

export function decodeWelcome(bytes: Uint8Array): Welcome {
  return welcomeOf(heddle.Welcome.decode(new ForgivingReader(bytes)));
}

function welcomeFields({ limits, geometry, ...rest }: Welcome): heddle.Welcome.$Properties {
  const parts = partsIn(geometry).map((part): [string, Fields] => {
    const fields = { ...(memberOf(geometry, part) as Fields) };
    for (const [name, words] of Object.entries(part.enums ?? {}))
      fields[name] = words.indexOf(fields[name] as string);
    return [part.name, fields];
  });
  return { ...rest, ...limits, ...(geometry as object), ...Object.fromEntries(parts) };
}

function welcomeOf(welcome: heddle.Welcome): Welcome {
  const { version, bootId, identity, firmware, canReboot, ports, frameSlots, lineCells, queueCells } =
    welcome;
  const { banks, bankBytes, messageBytes, windowBytes, linkBytesPerSecond } = welcome;
  const parts = partsIn(welcome).map((part) => [part.name, shapeOf(part, welcome)] as const);
  const frameNanoseconds = toNumber(welcome.frameNanoseconds);
  return {
    version,
    bootId,
    identity,
    firmware,
    canReboot,
    limits: { banks, bankBytes, messageBytes, windowBytes, linkBytesPerSecond },
    geometry: { ports, frameNanoseconds, frameSlots, lineCells, queueCells, ...Object.fromEntries(parts) },
  };
}

/** A part's message, as the member of Geometry with its name: 32-bit numbers and flags, with their defaults. */
function shapeOf(part: Part, welcome: heddle.Welcome): Fields {
  const message = memberOf(welcome, part) as Fields;
  const fields = Object.entries({ ...(Object.getPrototypeOf(message) as Fields), ...message }).flatMap(
    ([name, value]) => {
      if (typeof value === 'number')
        return [[name, part.enums?.[name] ? part.enums[name][value] : value] as [string, unknown]];
      const isSaid = value === true || (value === false && !part.abilities?.includes(name));
      return isSaid ? [[name, value] as [string, unknown]] : [];
    },
  );
  return Object.fromEntries(fields);
}

function toLong(value: bigint): Long {
  return Long.fromBits(Number(value & 0xffffffffn), Number((value >> 32n) & 0xffffffffn), true);
}

function toBigInt(value: number | Long): bigint {
  return typeof value === 'number'
    ? BigInt(value)
    : (BigInt(value.high >>> 0) << 32n) | BigInt(value.low >>> 0);
}

function toNumber(value: number | Long): number {
  const number = typeof value === 'number' ? value : value.toNumber();
  if (!Number.isSafeInteger(number)) throw new RangeError(`${number} is too large for a count of frames`);
  return number;
}
