import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TableCodec } from '../families/circuit/loop/table.js';
import { holds } from '../kernels/testing/matrices.js';
import { decodeBoardMessage, decodeHostMessage, encodeBoardMessage, encodeHostMessage } from './codec.js';
import { crc32 } from './crc32.js';
import { Deframer, framedBytes, frameMessage } from './framing.js';
import { ENVELOPE_BYTES } from './messages.js';
import { packProgram, unpackProgram } from './program.js';

const hex = (bytes) =>
  Buffer.from(bytes)
    .toString('hex')
    .replace(/..(?!$)/g, '$& ');

function deframe(chunks, mostBytes = 1000) {
  const found = { messages: [], discarded: 0 };
  const deframer = new Deframer(mostBytes, {
    message: (bytes) => found.messages.push([...bytes]),
    discarded: () => found.discarded++,
  });
  for (const chunk of chunks) deframer.push(Uint8Array.from(chunk));
  return found;
}

describe('framing', () => {
  const messages = fc.oneof(
    fc.array(fc.constantFrom(0, 0, 1, 255), { minLength: 1, maxLength: 40 }),
    fc.array(fc.integer({ min: 1, max: 255 }), { minLength: 245, maxLength: 260 }),
    fc.array(fc.nat(255), { minLength: 1, maxLength: 1000, size: 'max' }),
  );
  const framed = (message) => [...frameMessage(Uint8Array.from(message))];

  test('the CRC is the standard one', () => {
    expect(crc32(Buffer.from('123456789'))).toBe(0xcbf43926);
  });

  test('a message survives any cut into chunks, and has zeros only at its ends', () => {
    holds(
      [messages, fc.nat()],
      (message, cut) => {
        const bytes = framed(message);
        expect(bytes.slice(1, -1)).not.toContain(0);
        expect(bytes.length).toBeLessThanOrEqual(framedBytes(message.length));
        expect(deframe([bytes.slice(0, cut % bytes.length), bytes.slice(cut % bytes.length)])).toEqual({
          messages: [message],
          discarded: 0,
        });
      },
      400,
    );
  });

  test('a changed, lost or repeated byte never gives a wrong message, and the next one arrives', () => {
    holds(
      [messages, messages, fc.nat(), fc.integer({ min: 1, max: 255 }), fc.nat(2)],
      (first, second, place, flip, fault) => {
        const bytes = framed(first);
        const at = place % bytes.length;
        const damaged = bytes.toSpliced(at, 1, ...[[bytes[at] ^ flip], [], [bytes[at], bytes[at]]][fault]);
        expect([[second], [first, second]]).toContainEqual(deframe([damaged, framed(second)]).messages);
      },
      600,
    );
  });

  test('a message over the limit is dropped whole', () => {
    expect(deframe([framed(new Array(65).fill(7)), framed(new Array(900).fill(7)), framed([1])], 64)).toEqual(
      { messages: [[1]], discarded: 2 },
    );
  });
});

describe('messages', () => {
  test('counters past 2^53 are exact, and a program CRC of 0 is not the fallback', () => {
    const cells = { offered: 2n ** 64n - 1n, delivered: 2n ** 53n + 1n, dropped: 0n, queued: 7n };
    for (const programCrc of [0, undefined]) {
      const message = {
        session: 9,
        body: {
          kind: 'status',
          frame: 2 ** 40,
          programCrc,
          fallbackFrames: 3,
          cells,
          badMessages: 0,
          parts: 2,
        },
      };
      expect(decodeBoardMessage(encodeBoardMessage(message))).toEqual(message);
    }
  });

  test('a Write with the largest fields fits the envelope', () => {
    const request = { kind: 'write', frame: 2 ** 53 - 1, offset: 2 ** 24, data: Buffer.alloc(60_000, 1) };
    const message = { session: 2 ** 32 - 1, sequence: 2 ** 32 - 1, request };
    expect(encodeHostMessage(message).length).toBeLessThanOrEqual(60_000 + ENVELOPE_BYTES);
    expect(decodeHostMessage(encodeHostMessage(message))).toEqual(message);
  });

  test('messages of a later version decode as unknown', () => {
    expect(decodeHostMessage(Uint8Array.of(0x10, 1, 0x7a, 0)).request).toEqual({ kind: 'unknown' });
    expect(decodeBoardMessage(Uint8Array.of(0x12, 2, 0x10, 99)).body.result).toBe('unknown');
  });
});

// These bytes are the examples in docs/protocol.md. They must never change.
describe('the documented examples', () => {
  test('a Hello', () => {
    const hello = encodeHostMessage({
      session: 0x11223344,
      sequence: 1,
      request: { kind: 'hello', version: 1, silenceMilliseconds: 2000 },
    });
    expect(hex(hello)).toBe('0d 44 33 22 11 10 01 1a 05 08 01 10 d0 0f');
    expect(hex(frameMessage(hello))).toBe('00 13 0d 44 33 22 11 10 01 1a 05 08 01 10 d0 0f 13 8d 3a 18 00');
  });

  test('a program', () => {
    const codec = new TableCodec({
      ports: 3,
      planes: 1,
      switching: 'simultaneous',
      frameSlots: 1000,
      tableDepth: 8,
      packetCells: 0,
    });
    const planes = [{ configurations: [{ slots: 500, outputs: [1, 2, -1] }] }];
    const program = packProgram(codec.pack({ planes }));
    expect(hex(program)).toBe('01 03 00 00 41 5f 0e');
    expect(codec.unpack(unpackProgram(program)).planes).toEqual(planes);
  });
});

test.each([
  [[255, 0, 0, 0], 'unknown or repeated'],
  [[1, 0, 0, 0, 1, 0, 0, 0], 'unknown or repeated'],
  [[1, 5, 0, 0, 7], 'runs past the end'],
  [[1, 0], 'runs past the end'],
])('the program %j is refused', (bytes, message) => {
  expect(() => unpackProgram(Uint8Array.from(bytes))).toThrow(message);
});
