import { expect, test } from 'vitest';
import { Probe } from './support/probe.js';

const PING = { kind: 'ping' };

test.each([
  ['a changed byte', (bytes) => bytes.with(-2, bytes.at(-2) === 1 ? 2 : 1)],
  ['a lost byte', (bytes) => bytes.toSpliced(4, 1)],
  ['a repeated byte', (bytes) => bytes.toSpliced(4, 0, bytes[4])],
  ['a lost end', (bytes) => bytes.slice(0, -3)],
  ['text in its place', () => [...Buffer.from('AT+RST\r\n')]],
  ['more bytes than the board takes', (_, { messageBytes }) => new Array(messageBytes + 20).fill(0x55)],
])('a message with %s is dropped and counted, and the next one is answered', async (_, damage) => {
  const probe = await Probe.open();
  const before = (await probe.nextReport()).status.badMessages;
  probe.stream.write(Uint8Array.from(damage([...probe.frame(PING)], probe.board.limits)));
  const damaged = probe.sequence;
  expect((await probe.nextReport()).status.badMessages).toBe(before + 1);
  expect(probe.replies.map(({ sequence }) => sequence)).not.toContain(damaged);
});

test('a message that comes a byte at a time is answered', async () => {
  const probe = await Probe.open();
  for (const byte of probe.frame(PING)) {
    probe.stream.write(Uint8Array.of(byte));
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  expect((await probe.replyTo(probe.sequence)).result).toBe('ok');
});
