import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeHostMessage, encodeHostMessage } from '../protocol/codec.js';
import { Deframer, frameMessage } from '../protocol/framing.js';
import { ScriptedBoard } from './testing/transcript.js';

const LINES = readFileSync('firmware-bridge/golden-frames.txt', 'utf8').split('\n');

test('the emulator answers the golden frames byte for byte', () => {
  const board = new ScriptedBoard('circuit');
  for (const line of LINES) board.take(line);
  expect(board.sent).toEqual(LINES.filter((line) => line.startsWith('board ')));
});

test('the host writes its golden frames byte for byte', () => {
  const intact = [];
  for (const line of LINES.filter((each) => each.startsWith('host '))) {
    const message = (bytes) =>
      intact.push([line, Buffer.from(frameMessage(encodeHostMessage(decodeHostMessage(bytes))))]);
    new Deframer(256, { message, discarded() {} }).push(Buffer.from(line.slice(5), 'hex'));
  }
  expect(intact.length).toBeGreaterThan(15);
  for (const [line, bytes] of intact) expect(`host ${bytes.toString('hex')}`).toBe(line);
});
