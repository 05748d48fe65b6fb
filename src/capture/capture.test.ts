import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFile } from '../../tests/support/processes.js';
import { Simulation } from '../app/simulation.js';
import { boardConfig } from '../app/testing/configs.js';
import { encodeBoardMessage, encodeHostMessage } from '../protocol/codec.js';
import { frameMessage } from '../protocol/framing.js';
import { decodeCapture } from './decode.js';
import { describe } from './describe.js';
import { Recorder } from './recorder.js';
import { Replay } from './replay.js';

async function record(changes = {}, frames = 40, path = scratchFile('link.capture')) {
  const recorder = new Recorder(path, 'serial:test', expect.fail);
  const simulation = new Simulation(boardConfig('line-cards.yaml', changes));
  simulation.emulator.dial = recorder.tap(simulation.emulator.dial);
  simulation.restartController();
  simulation.run(frames);
  await recorder.close();
  return path;
}

async function happeningsOf(path) {
  const happenings = [];
  for await (const happening of decodeCapture(path)) happenings.push(happening);
  return happenings;
}

function replayed(happenings) {
  const replay = new Replay();
  const accepted = happenings.map((happening) => replay.take(happening)).filter(Boolean);
  return { ...replay.counts, accepted, findings: replay.findings.map(({ message }) => message) };
}

test('a capture decodes into the session that it recorded', async () => {
  const lines = (await happeningsOf(await record())).map(describe).join('\n');
  expect(lines).toMatch(
    /started serial:test[^]*#1 hello[^]*#1 ok .* welcome .*"ports":16[^]*write for frame 3[^]*commit for frame 3[^]*frame 3 runs [\da-f]{8}; offered/,
  );
});

test('a sound board replays with no finding, also through noise and reboots', async () => {
  const faults = { corruptOneIn: 3000, dropOneIn: 3000, repeatOneIn: 3000, rebootEvery: '3s' };
  const result = replayed(await happeningsOf(await record({ 'emulator.faults': faults }, 500)));
  expect(result.findings).toEqual([]);
  expect(result.sessions).toBeGreaterThan(2);
  expect(result.noiseBytes).toBeGreaterThan(0);
  expect(result.accepted.length).toBeGreaterThan(150);
});

const isStatus = ({ message }) => message?.body?.kind === 'status' && message.body.frame === 20;
const isVerdict = ({ message }, index, all) =>
  message?.body?.kind === 'reply' &&
  all.some(
    (each) =>
      each.message?.request?.kind === 'commit' &&
      each.message.request.frame === 20 &&
      each.message.sequence === message.body.sequence,
  );

test.each([
  [
    'a program that did not run',
    isStatus,
    (body) => (body.programCrc = undefined),
    'did not run the program that it accepted for frame 20',
  ],
  [
    'lost counts',
    isStatus,
    (body) => body.cells.delivered--,
    "in frame 20 the board's counters leave 1 cells",
  ],
  [
    'a late program accepted',
    isVerdict,
    (body) => (body.frame = 20),
    'commit for 20 with ok, and the reference with late',
  ],
  [
    'a valid program refused',
    isVerdict,
    (body) => (body.result = 'invalid'),
    'commit for 20 with invalid, and the reference with ok',
  ],
])('%s is found', async (_, isTarget, change, finding) => {
  const happenings = await happeningsOf(await record());
  change(happenings.find(isTarget).message.body);
  expect(replayed(happenings).findings[0]).toContain(finding);
});

test('a recording that was cut off in mid-line is kept, and the next one follows it', async () => {
  const path = await record();
  writeFileSync(path, readFileSync(path).subarray(0, -20));
  expect(replayed(await happeningsOf(path)).sessions).toBe(1);
  expect(describe((await happeningsOf(path)).at(-1))).toMatch(/gap.*line \d+ is cut off/);
  await record({ 'emulator.seed': 2 }, 40, path);
  expect(replayed(await happeningsOf(path))).toMatchObject({ sessions: 2, departures: 0 });
});

test('version 1 of the format opens', async () => {
  const base64 = (message) => Buffer.from(frameMessage(message)).toString('base64');
  const ping = base64(encodeHostMessage({ session: 1, sequence: 2, request: { kind: 'ping' } }));
  const unknown = base64(encodeBoardMessage({ session: 1, body: { kind: 'unknown' } }));
  const path = scratchFile(
    'old.capture',
    `{"format":"heddle-capture","version":1,"link":"tcp://board:7401","started":"2026-12-21T00:00:00.000Z"}
[5,"opened",""]
[9,"sent","${ping}"]
[12,"received","${unknown}"]
[20,"gap","the disk was behind"]
[1500000,"closed","unplugged"]
`,
  );
  expect(
    (await happeningsOf(path))
      .map(describe)
      .slice(2)
      .map((line) => line.trim()),
  ).toEqual([
    '0.000009  host   00000001  #2 ping',
    '0.000012  board  00000001  a message that this Heddle does not know',
    '0.000020  link   gap the disk was behind',
    '1.500000  link   closed unplugged',
  ]);
});

test('what is not a capture is refused by line, and is never written to', async () => {
  const notes = scratchFile('notes.txt', 'Not a capture.');
  await expect(happeningsOf(notes)).rejects.toThrow('is not a capture');
  expect(() => new Recorder(notes, '', expect.fail)).toThrow('left alone');
  await expect(happeningsOf(scratchFile('new', '{"format":"heddle-capture","version":2}'))).rejects.toThrow(
    /new:1: version: expected 1/,
  );
  const path = await record({}, 1);
  appendFileSync(path, '[1,"sent","not base 64"]\n');
  await expect(happeningsOf(path)).rejects.toThrow(/:\d+: expected \[microseconds/);
});
