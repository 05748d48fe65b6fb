import { expect, test } from 'vitest';
import { emulatorOptions } from '../app/emulation.js';
import { boardConfig } from '../app/testing/configs.js';
import { BOARD, COMMAND, HEADER, REPORT } from '../link/generated/registers.js';
import { VirtualClock } from '../link/virtual-clock.js';
import { WindowBridge } from '../link/window/bridge.js';
import { CHUNK_LIMITS, discover } from '../link/window/layout.js';
import { ALL_ONES, Registers } from '../link/window/registers.js';
import { writeReport } from '../link/window/report.js';
import { crc32 } from '../protocol/crc32.js';
import { Emulator } from './emulator.js';
import { WindowFront } from './window-front.js';
import { WindowLayout } from './window-layout.js';

class Memory extends Registers {
  /** Called before each read, to change the window under the reader. */
  onRead = () => undefined;

  constructor(bytes) {
    super();
    this.bytes = bytes;
    this.words = new Uint32Array(bytes / 4);
  }

  readInto(offset, words) {
    this.onRead(offset);
    words.set(this.words.subarray(offset / 4, offset / 4 + words.length));
  }

  writeFrom(offset, words) {
    this.words.set(words, offset / 4);
  }
}

const DARK_FRAME = Uint8Array.of(1, 1, 0, 0, 0);

/** An emulated board and a host's bridge, on one memory and in virtual time. */
function bench(name = 'line-cards.yaml') {
  const clock = new VirtualClock();
  const options = emulatorOptions(boardConfig(name));
  const description = { ...options.description, limits: { ...options.description.limits, ...CHUNK_LIMITS } };
  const layout = new WindowLayout(description);
  const memory = new Memory(layout.bytes + 64);
  layout.describeIn(memory);
  const emulator = new Emulator({
    ...options,
    description,
    clock,
    takeReport: (report) => writeReport(memory, layout.report, report),
  });
  const front = new WindowFront(memory, layout, emulator);
  const pass = (us = 0) => (
    front.poll(),
    clock.advanceTo(clock.nowUs() + us),
    front.poll(),
    clock.advanceTo(clock.nowUs())
  );
  pass();
  const [replies, reports] = [[], []];
  const bridge = new WindowBridge(memory, discover(memory), {
    replied: (_, reply) => replies.push(reply),
    reported: (_, report) => reports.push(report),
  });
  function ask(...requests) {
    const before = replies.length;
    for (const request of requests) bridge.send({ session: 7, sequence: 0, request });
    for (; replies.length < before + requests.length; bridge.poll()) pass();
    return replies.slice(before);
  }
  const [{ welcome }] = ask({ kind: 'hello', version: 1, silenceMilliseconds: 1 });
  const push = (frame, data) => [
    { kind: 'write', frame, offset: 0, data },
    { kind: 'commit', frame, length: data.length, crc: crc32(data), bootId: welcome.bootId },
  ];
  return { memory, layout, emulator, bridge, description, welcome, reports, pass, ask, push };
}

test.each(['line-cards.yaml', 'circuit-hybrid.yaml', 'buffer-supervised.yaml'])(
  'the registers describe all of %s',
  (name) => {
    const { welcome, description } = bench(name);
    expect(welcome).toEqual({ ...description, version: 1, bootId: expect.any(Number) });
  },
);

test('a committed program runs, and its report carries every table', () => {
  const { ask, push, pass, bridge, reports, emulator } = bench();
  expect(ask(...push(1, DARK_FRAME)).map(({ result }) => result)).toEqual(['ok', 'ok']);
  for (let frame = 0; frame < 2; frame++, bridge.poll()) pass(20_000);
  expect(reports.map(({ status }) => status.programCrc)).toEqual([crc32(DARK_FRAME), undefined]);
  expect(reports[1].status.cells).toEqual(emulator.board.fabric.queues.counters());
  expect(reports[1].status.cells.queued).toBeGreaterThan(0n);
  expect(reports[1].tables).toEqual(emulator.board.fabric.tables());
});

test('a Write waits until the board has answered the Commit before it, so it cannot spoil that bank', () => {
  const { ask, push } = bench();
  const results = ask(...push(1, DARK_FRAME), ...push(3, new Uint8Array(8))).map(({ result }) => result);
  expect(results).toEqual(['ok', 'ok', 'ok', 'early']);
});

test('a report that the board overwrites while it is read is not believed', () => {
  const { memory, layout, pass, bridge, reports } = bench();
  pass(20_000);
  memory.onRead = (offset) => {
    if (offset !== layout.report + REPORT.tables) return;
    memory.onRead = () => undefined;
    pass(20_000);
  };
  bridge.poll();
  expect(reports).toEqual([]);
  bridge.poll();
  expect(reports.map(({ status }) => status.frame)).toEqual([2]);
});

test('a reset and a device that has gone are each named', () => {
  const { memory, emulator, pass, bridge } = bench();
  emulator.reboot();
  pass();
  expect(() => bridge.poll()).toThrow('the board was reset');
  expect(() => discover(memory)).toThrow('is starting');
  memory.words.fill(ALL_ONES);
  expect(() => bridge.poll()).toThrow('reads all ones');
  expect(() => discover(memory)).toThrow('reads all ones');
});

test('a block of an unknown type is passed over', () => {
  const { memory, layout, welcome } = bench();
  memory.writeFrom(layout.bytes, Uint32Array.of(0x12345678, 9, memory.read(HEADER.next)));
  memory.write(HEADER.next, layout.bytes);
  expect(discover(memory).welcome).toEqual(welcome);
});

test.each([
  ['another device', () => [HEADER.type, 0x10ee], /starts with 0x000010ee and not HDDL/],
  [
    'a newer block',
    ({ command }) => [command + HEADER.version, 2],
    /HCMD block has version 2 .* update Heddle/,
  ],
  ['a short mapping', () => [BOARD.windowBytes, 2 ** 20], /it is short: .* span 1048576 bytes/],
  ['a list that loops', ({ report, command }) => [report + HEADER.next, command], /does not end/],
  ['a list that leaves the window', () => [HEADER.next, 2 ** 30], /outside its \d+ bytes/],
  ['a missing block', () => [HEADER.next, 0], /no command or no report block/],
  ['banks that do not fit', ({ command }) => [command + COMMAND.bankBytes, 2 ** 24], /its banks .* outside/],
])('%s is refused with its cause', (_, change, cause) => {
  const { memory, layout } = bench();
  memory.write(...change(layout));
  expect(() => discover(memory)).toThrow(cause);
});
