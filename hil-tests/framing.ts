import { setTimeout as sleep } from 'node:timers/promises';
import { PING } from '#dist/hil/probe.js';
import { must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { needMessages } from './support/needs.js';

function dropped(
  id: string,
  what: string,
  damage: (bytes: number[], messageBytes: number) => number[],
): Scenario {
  return {
    id: `framing/${id}`,
    rule: `A message with ${what} is dropped and counted, and the next one is answered.`,
    async run(probe) {
      needMessages(probe);
      const before = (await probe.nextReport()).status.badMessages;
      probe.sendBytes(Uint8Array.from(damage([...probe.framed(PING)], probe.board.limits.messageBytes)));
      const damaged = probe.sequence;
      const { badMessages } = (await probe.nextReport()).status;
      must(!probe.replies.some(({ sequence }) => sequence === damaged), 'it answered the damaged message');
      mustBe('its count of bad messages', badMessages, before + 1);
    },
  };
}

export const FRAMING: Scenario[] = [
  dropped('wrong-crc', 'a wrong CRC', (bytes) => bytes.with(-2, bytes.at(-2) === 1 ? 2 : 1)),
  dropped('lost-byte', 'a lost byte', (bytes) => bytes.toSpliced(4, 1)),
  dropped('repeated-byte', 'a repeated byte', (bytes) => bytes.toSpliced(4, 0, bytes[4])),
  dropped('lost-end', 'a lost end', (bytes) => bytes.slice(0, -3)),
  dropped('text', 'text in its place', () => [...Buffer.from('AT+RST\r\n')]),
  dropped('too-long', 'more bytes than the board takes', (_, most) =>
    new Array<number>(most + 20).fill(0x55),
  ),
  {
    id: 'framing/byte-by-byte',
    rule: 'A message is answered however slowly its bytes come.',
    async run(probe) {
      needMessages(probe);
      for (const byte of probe.framed(PING)) {
        probe.sendBytes(Uint8Array.of(byte));
        await sleep(2);
      }
      mustBe('its answer', (await probe.replyTo(probe.sequence, 'a slow ping')).result, 'ok');
    },
  },
];
