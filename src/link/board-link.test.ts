import { expect, test } from 'vitest';
import { Random } from '../kernels/random.js';
import { decodeHostMessage, encodeBoardMessage, encodeHostMessage } from '../protocol/codec.js';
import { Deframer, frameMessage } from '../protocol/framing.js';
import { parseLinkAddress } from './address.js';
import { BoardLink } from './board-link.js';
import { hasTelnetGreeting } from './telnet.js';
import { VirtualClock } from './virtual-clock.js';

const WELCOME = {
  version: 1,
  bootId: 1,
  identity: 'mock',
  firmware: '0',
  canReboot: false,
  limits: { banks: 2, bankBytes: 4096, messageBytes: 64, windowBytes: 160, linkBytesPerSecond: 0 },
  geometry: { ports: 2, frameNanoseconds: 1e7, frameSlots: 100, lineCells: 100, queueCells: 100 },
};

const welcoming =
  (welcome) =>
  ({ request }) => ({ result: 'ok', welcome: request.kind === 'hello' ? welcome : undefined });

/** `board.answer` returns the fields of a reply, raw bytes, or nothing. */
function connect(answer, delayUs = 500) {
  const clock = new VirtualClock();
  const board = { answer, dialledUs: [], unansweredBytes: 0, mostUnansweredBytes: 0, events: [] };
  const dial = (events) => {
    board.dialledUs.push(clock.nowUs());
    board.hangUp = () => events.closed('hung up');
    clock.after(0, () => (board.isMissing ? events.closed('no such port') : events.opened()));
    const onMessage = (bytes) => {
      const { session, sequence, request } = decodeHostMessage(bytes);
      const reply = board.answer({ session, sequence, request });
      const body = { kind: 'reply', sequence, frame: 0, slot: 0, received: 0, ...reply };
      board.mostUnansweredBytes = Math.max(
        board.mostUnansweredBytes,
        (board.unansweredBytes += bytes.length + 7),
      );
      clock.after(delayUs, () => {
        board.unansweredBytes -= bytes.length + 7;
        if (reply)
          events.received(
            reply instanceof Uint8Array ? reply : frameMessage(encodeBoardMessage({ session, body })),
          );
      });
    };
    const deframer = new Deframer(64, {
      message: onMessage,
      discarded: () => board.events.push(['too long']),
    });
    return { write: (bytes) => deframer.push(bytes), close: () => undefined, suspect: () => board.suspicion };
  };
  const record = (name) => (value) => board.events.push([name, value]);
  new BoardLink(dial, clock, new Random(1), {
    up: record('up'),
    down: record('down'),
    incompatible: record('incompatible'),
  }).start();
  const run = (seconds) => clock.advanceTo(clock.nowUs() + seconds * 1e6);
  const said = (name) => board.events.filter(([kind]) => kind === name).map(([, value]) => value);
  return { board, run, said };
}

test('a silent line is told from one that speaks something else', () => {
  const [silent, noisy] = [connect(() => undefined), connect(() => Buffer.from('U-Boot 2024\x1b[0m\r\n'))];
  silent.run(4);
  noisy.run(4);
  expect(silent.said('down')[0]).toContain('the board is silent');
  expect(noisy.said('down')[0]).toContain(`not Heddle's protocol, starting "U-Boot 2024.[0m`);
});

test('what the stream suspects is added to a silence', () => {
  const { board, run, said } = connect(() => undefined);
  board.suspicion = 'cat has it open';
  run(4);
  expect(said('down')[0]).toMatch(/is silent.*Also, cat has it open$/);
});

const status = { kind: 'status', frame: 1, fallbackFrames: 0, badMessages: 0, parts: 0 };
const cells = { offered: 0n, delivered: 0n, dropped: 0n, queued: 0n };

test.each([
  ['the link echoes', encodeHostMessage],
  ['arrive intact, but cannot be decoded', () => Uint8Array.of(0x12, 0x7f)],
  ['does not answer this host', () => encodeBoardMessage({ session: 7, body: { ...status, cells } })],
])('whole messages that answer nothing are explained: %s', (explanation, answer) => {
  const { run, said } = connect((message) => frameMessage(answer(message)));
  run(4);
  expect(said('down')).toEqual([expect.stringContaining(explanation)]);
});

test('a board behind an echo is still found', () => {
  const { run, said } = connect((message) =>
    Buffer.concat([frameMessage(encodeHostMessage(message)), frameMessage(welcomeTo(message, WELCOME))]),
  );
  run(4);
  expect([said('up').length, said('down')]).toEqual([1, []]);
});

function welcomeTo({ session, sequence }, welcome) {
  const body = { kind: 'reply', sequence, result: 'ok', frame: 0, slot: 0, received: 0, welcome };
  return Buffer.from(encodeBoardMessage({ session, body }));
}

test('names that are not UTF-8 are escaped, and those that are stay as they are', () => {
  const { run, said } = connect((message) => {
    const bytes = welcomeTo(message, { ...WELCOME, identity: 'rig-###', firmware: 'Zürich' });
    bytes.set([0xfc, 0x1b, 0xff], bytes.indexOf('###'));
    return frameMessage(bytes);
  });
  run(0.05);
  expect(said('up')[0].board).toMatchObject({ identity: String.raw`rig-\xfc\x1b\xff`, firmware: 'Zürich' });
});

test.each([
  ['fffb03', true],
  ['fffd2c', true],
  [`${Buffer.from('Port 1\r\n').toString('hex')}fffb01fffe01`, true],
  ['fffb', false],
  ['fffe00fff0', false],
  ['0005fffb031200', false],
])('%s is a telnet greeting: %s', (hex, isTelnet) => {
  expect(hasTelnetGreeting(Buffer.from(hex, 'hex'))).toBe(isTelnet);
});

test.each([
  [{ version: 2 }, 'the board speaks protocol 2 and this Heddle speaks 1; update Heddle'],
  [{ version: 0 }, 'update the firmware'],
  [{ limits: { ...WELCOME.limits, banks: 1 } }, 'banks must be'],
  [{ geometry: { ...WELCOME.geometry, ports: 4e9 } }, 'ports must be'],
])('a board with %j is refused at the handshake', (change, message) => {
  const { run, said } = connect(welcoming({ ...WELCOME, ...change }));
  run(0.05);
  expect([said('up'), said('incompatible')]).toEqual([[], [expect.stringContaining(message)]]);
});

test('a cable pulled with no close event is noticed within about a second, and the link returns', () => {
  const { board, run, said } = connect(welcoming(WELCOME));
  run(5);
  board.answer = () => undefined;
  run(1.2);
  expect(said('down')).toEqual(['the board stopped answering']);
  board.answer = welcoming(WELCOME);
  run(1);
  expect(said('up')).toHaveLength(2);
});

test('reconnection backs off to two seconds, and a repeated close counts once', () => {
  const { board, run, said } = connect(welcoming(WELCOME));
  run(1);
  board.isMissing = true;
  board.hangUp();
  board.hangUp();
  expect(said('down')).toHaveLength(1);
  run(10);
  const gaps = board.dialledUs.slice(2).map((at, index) => (at - board.dialledUs[index + 1]) / 1e5);
  expect(gaps).toEqual([2, 4, 8, 16, 20, 20, 20]);
});

test("a push keeps within the board's message size and window", () => {
  const { board, run, said } = connect(welcoming(WELCOME));
  run(0.01);
  const results = [];
  said('up')[0].push(1, new Uint8Array(2000).fill(1), {
    ended: ({ result }) => results.push(result),
    retried: () => results.push('retry'),
  });
  run(0.08);
  expect([results, said('too long')]).toEqual([['ok'], []]);
  expect(board.mostUnansweredBytes).toBeGreaterThan(100);
  expect(board.mostUnansweredBytes).toBeLessThanOrEqual(160);
});

test('replies that come after their timeout still count', () => {
  const { run, said } = connect(welcoming(WELCOME), 40_000);
  run(5);
  expect([said('up').length, said('down')]).toEqual([1, []]);
});

test('link addresses', () => {
  expect(parseLinkAddress('serial:/dev/ttyUSB0?baud=921600')).toEqual({
    kind: 'serial',
    path: '/dev/ttyUSB0',
    baud: 921_600,
  });
  expect(parseLinkAddress('tcp://[::1]:7000')).toEqual({ kind: 'tcp', host: '::1', port: 7000 });
  for (const bad of ['/dev/ttyUSB0', 'serial:x?baud=fast', 'tcp://host', 'tcp://host:70000']) {
    expect(() => parseLinkAddress(bad)).toThrow('is not a link');
  }
});
