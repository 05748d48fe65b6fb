import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { make } from '../../../scripts/boards.js';
import { BOOT_ID, describeShape, ScriptedBoard, SHAPES } from '../../../src/emulator/testing/transcript.js';
import { cardBoardOf } from '../../../src/families/buffer/cards/board.js';
import { CardCodec } from '../../../src/families/buffer/cards/codec.js';
import { Random } from '../../../src/kernels/random.js';
import { decodeBoardMessage, encodeHostMessage } from '../../../src/protocol/codec.js';
import { crc32 } from '../../../src/protocol/crc32.js';
import { Deframer, frameMessage } from '../../../src/protocol/framing.js';
import { scratchFile } from '../../support/processes.js';
import { randomProgram } from './random-programs.js';

beforeAll(() => void make('transcript'));

function answersOfC(shape, script) {
  const options = { input: `${script.join('\n')}\n`, encoding: 'utf8', maxBuffer: 2 ** 28 };
  return execFileSync('build/firmware/transcript', [shape], options).trimEnd().split('\n');
}

test('the C library answers the golden frames byte for byte', () => {
  const lines = readFileSync('firmware-bridge/golden-frames.txt', 'utf8').split('\n');
  expect(answersOfC('circuit', lines)).toEqual(lines.filter((line) => line.startsWith('board ')));
});

/** Runs a random session on the emulator, and returns its script. */
function randomSession(shape, emulated, random) {
  const { geometry } = describeShape(shape);
  const script = [];
  const say = (line) => (script.push(line), emulated.take(line));
  const oneIn = (count) => random.below(count) === 0;
  let session = 1;
  let sequence = 2 ** 32 - 50;
  function send(request) {
    const bytes = Buffer.from(
      frameMessage(encodeHostMessage({ session, sequence: ++sequence >>> 0, request })),
    );
    if (oneIn(60)) bytes[1 + random.below(bytes.length - 2)] ^= 1 << random.below(8);
    for (let copies = oneIn(30) ? 2 : 1; copies > 0; copies--) say(`host ${bytes.toString('hex')}`);
  }
  for (let now = 0; now < 400; now++) {
    say(`at ${now * geometry.frameSlots + random.below(geometry.frameSlots)}`);
    if (now % 25 === 0) session++;
    if (now % 25 < 2) send({ kind: 'hello', version: 1, silenceMilliseconds: 60_000 });
    const credits = new Int32Array(geometry.ports ** 2);
    if (geometry.buffer)
      new CardCodec(cardBoardOf(geometry)).unpackCredits(
        emulated.board.fabric.tables()['head-credits'],
        credits,
      );
    for (let tries = random.below(4); tries > 0; tries--) {
      const frame = now + (oneIn(8) ? random.below(3) : 1);
      const program = randomProgram(geometry, random, credits);
      for (let offset = 0; offset < program.length; offset += 200)
        send({ kind: 'write', frame, offset, data: program.subarray(offset, offset + 200) });
      const crc = (crc32(program) ^ Number(oneIn(20))) >>> 0;
      send({ kind: 'commit', frame, length: program.length, crc, bootId: BOOT_ID + Number(oneIn(30)) });
    }
  }
  return script;
}

/** The example cards measure their caches in their own way, so their counters are left out but for the first. */
function messagesOf(lines) {
  const bodies = [];
  const deframer = new Deframer(2 ** 16, {
    message: (bytes) => bodies.push(decodeBoardMessage(bytes).body),
    discarded: () => bodies.push('damaged'),
  });
  for (const line of lines) deframer.push(Buffer.from(line.slice('board '.length), 'hex'));
  const isCounters = ({ table }) => table === 'card-counters';
  const counters = bodies.filter(isCounters).map(({ values }) => values[0]);
  const tables = (kind) => bodies.filter(({ table }) => table === kind);
  return {
    others: bodies.filter(({ table }) => !table),
    levels: tables('queue-cells'),
    credits: tables('head-credits'),
    counters,
  };
}

test.each(SHAPES)(
  'on a random session, the C library and the emulator give the same verdicts and move the same cells: %s',
  (shape) => {
    const emulated = new ScriptedBoard(shape);
    const script = randomSession(shape, emulated, new Random(SHAPES.indexOf(shape)));
    const expected = messagesOf(emulated.sent);
    expect(messagesOf(answersOfC(shape, script))).toEqual(expected);
    const results = new Set(expected.others.map(({ result }) => result));
    for (const result of ['ok', 'late', 'early', 'incomplete', 'bad-crc', 'invalid', 'taken', 'no-session'])
      expect(results).toContain(result);
    expect(expected.others.filter(({ programCrc }) => programCrc !== undefined).length).toBeGreaterThan(100);
  },
);

test('the receive path survives a bounded fuzz run under ASan and UBSan', () => {
  const corpus = dirname(scratchFile('seed'));
  const random = new Random(1);
  // Seeds in the script format of tests/fuzz.c, whose first byte picks the shape, the ports and the set-up.
  for (let first = 30; first < 90; first++) {
    const { geometry } = describeShape(SHAPES[first % 6]);
    const ports = 1 + (Math.floor(first / 6) % 5);
    const circuit = { ...geometry.circuit, reconfigSlots: Math.floor(first / 30), tableDepth: 6 };
    const [PROGRAM, TIME] = [2, 4];
    const steps = Array.from({ length: 3 }, () => {
      const program = randomProgram(
        { ...geometry, ports, frameSlots: 200, circuit },
        random,
        new Int32Array(ports ** 2),
      );
      return [PROGRAM, program.length, ...program, TIME, 100];
    });
    writeFileSync(join(corpus, `${first}`), Uint8Array.from([first, 255, ...steps.flat()]));
  }
  const printed = make('fuzz', { variables: [`FUZZ_OPTIONS=-print_coverage=1 ${corpus} 2>&1`] });
  expect(printed).toMatch(/number_of_executed_units: 30000/);
  expect(printed).toMatch(/\nCOVERED_FUNC: .* heddle_refills_suit /);
});

test('the Cortex-M example takes under 32 KiB of flash, and of RAM', () => {
  const [text, data, bss] = make('size').split('\n')[1].trim().split(/\s+/).map(Number);
  expect(text + data).toBeLessThan(32 * 1024);
  expect(data + bss).toBeLessThan(32 * 1024);
});
