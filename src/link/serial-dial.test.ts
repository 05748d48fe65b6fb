import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  constants,
  mkdirSync,
  mkdtempSync,
  openSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { checkAdapter } from '../app/checkup/port.js';
import { Pty } from '../emulator/pty.js';
import { deviceNumbers } from './device.js';
import { serialDialer } from './serial-dial.js';
import { latencyTimerMs, shortenLatencyTimer } from './serial/latency-timer.js';
import { applyDtrPolicy } from './serial/modem-lines.js';
import * as systemCalls from './serial/system-calls.js';

/** A pty with HUPCL set, as Linux gives a real port, and a descriptor through which to look at it. */
function realPort() {
  const pty = new Pty(undefined, (bytes) => pty.write(bytes));
  const descriptor = openSync(pty.path, constants.O_RDWR | constants.O_NOCTTY);
  onTestFinished(() => (closeSync(descriptor), pty.close()));
  const stty = (setting) => execFileSync('stty', [setting], { stdio: [descriptor], encoding: 'utf8' });
  stty('hupcl');
  return {
    path: pty.path,
    descriptor,
    farEnd: pty.pair.fd,
    hangUp: () => /-?hupcl/.exec(stty('-a'))[0],
    isExclusive: () => systemCalls.terminalCalls().isExclusive(descriptor),
  };
}

function dial(path, policy, sysfs) {
  const heard = [];
  const [opened, closed] = [withResolver(), withResolver()];
  const events = {
    opened: opened.resolve,
    closed: closed.resolve,
    received: (bytes) => heard.push(...bytes),
  };
  const stream = serialDialer(path, 9600, policy, sysfs)(events);
  onTestFinished(() => stream.close());
  return { stream, heard, opened: opened.promise, closed: closed.promise };
}

function withResolver() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

afterEach(() => vi.restoreAllMocks());

test.each(['koffi', 'stty'])('through %s, HUPCL is cleared, and all byte values still pass', async (way) => {
  if (way === 'stty') vi.spyOn(systemCalls, 'terminalCalls').mockReturnValue(undefined);
  const port = realPort();
  expect(port.hangUp()).toBe('hupcl');
  const { stream, heard, opened, closed } = dial(port.path, 'keep');
  await opened;
  const bytes = Array.from({ length: 256 }, (_, value) => value);
  stream.write(Uint8Array.from(bytes));
  await vi.waitFor(() => expect(heard).toEqual(bytes), 30_000);
  stream.close();
  await closed;
  expect(port.hangUp()).toBe('-hupcl');
});

test('a port that is given up while it opens keeps DTR too', async () => {
  const port = realPort();
  const { stream, closed } = dial(port.path, 'keep');
  stream.close();
  await closed;
  expect([port.hangUp(), port.isExclusive()]).toEqual(['-hupcl', false]);
});

test('the port is exclusive while it is open, and can be opened again as soon as it is closed', async () => {
  const port = realPort();
  for (let turn = 0; turn < 3; turn++) {
    const { stream, opened, closed } = dial(port.path, 'keep');
    expect(await Promise.race([opened, closed])).toBeUndefined();
    expect(port.isExclusive()).toBe(true);
    stream.close();
    await closed;
    expect(port.isExclusive()).toBe(false);
  }
});

test('another program that has the port open is named, and one that has it exclusively is left alone', async () => {
  const port = realPort();
  // In the far end's place, which it would otherwise inherit, and so pass for the board.
  const other = spawn('sleep', ['60'], { stdio: [...Array(port.farEnd).fill('ignore'), port.descriptor] });
  onTestFinished(() => void other.kill());
  await once(other, 'spawn');
  const first = dial(port.path, 'keep');
  await first.opened;
  expect(first.stream.suspect()).toMatch(new RegExp(`bytes: sleep, process ${other.pid}$`));
  first.stream.close();
  await first.closed;
  systemCalls.terminalCalls().setExclusive(port.descriptor, true);
  expect(await dial(port.path, 'keep').closed).toContain(
    `held by another program: sleep, process ${other.pid}`,
  );
  expect(port.isExclusive()).toBe(true);
});

test('a port with no DTR line says which setting to change', async () => {
  expect(await dial(realPort().path, 'reset').closed).toContain('serial.dtr: keep');
});

test.each([
  ['keep', []],
  ['low', [false]],
  ['reset', [false, true]],
])('the DTR policy %s sets the lines to %j', async (policy, levels) => {
  const seen = [];
  await applyDtrPolicy(policy, async (level) => seen.push(level));
  expect(seen).toEqual(levels);
});

/** A folder laid out as sysfs is for an FTDI adapter, which gives this port a latency timer. */
function adapterFor(path) {
  const sysfs = mkdtempSync(join(tmpdir(), 'heddle-'));
  onTestFinished(() => rmSync(sysfs, { recursive: true }));
  const adapter = join(sysfs, 'devices/usb1/1-1/1-1:1.0/ttyUSB0');
  for (const folder of [join(adapter, 'tty/ttyUSB0'), join(sysfs, 'dev/char')])
    mkdirSync(folder, { recursive: true });
  symlinkSync(adapter, join(adapter, 'tty/ttyUSB0/device'));
  symlinkSync(
    join(adapter, 'tty/ttyUSB0'),
    join(sysfs, 'dev/char', deviceNumbers(statSync(path).rdev).join(':')),
  );
  writeFileSync(join(adapter, 'latency_timer'), '16\n');
  return { sysfs, timer: join(adapter, 'latency_timer') };
}

test("opening an FTDI adapter sets its latency timer to 1 ms, and until then doctor gives udev's rule", async () => {
  const { path } = realPort();
  const { sysfs } = adapterFor(path);
  expect(checkAdapter(path, sysfs)).toEqual({
    result: 'warning',
    detail: expect.stringContaining('up to 16 ms'),
    advice: expect.stringContaining('ATTR{latency_timer}="1"'),
  });
  await dial(path, 'keep', sysfs).opened;
  expect([latencyTimerMs(path, sysfs), checkAdapter(path, sysfs).result]).toEqual([1, 'ok']);
  expect(checkAdapter(path)).toBeUndefined();
});

test("where the timer's file cannot be written, the driver's flag is tried, and its failure is no error", async () => {
  const { path } = realPort();
  const { sysfs, timer } = adapterFor(path);
  // A file that starts with a number over 1, and that not even root may write.
  rmSync(timer);
  symlinkSync('/proc/self/stat', timer);
  const setFlag = vi.fn().mockRejectedValue(new Error('Inappropriate ioctl for device'));
  await shortenLatencyTimer(path, setFlag, sysfs);
  expect([setFlag.mock.calls.length, checkAdapter(path, sysfs).result]).toEqual([1, 'warning']);
});
