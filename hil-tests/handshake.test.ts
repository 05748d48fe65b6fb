import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { objectionTo } from '../src/protocol/welcome.js';
import { Probe } from './support/probe.js';

const PING = { kind: 'ping' };

test('the board describes itself within the limits of the protocol, and the same way twice', async () => {
  const probe = await Probe.open();
  const first = probe.board;
  expect(objectionTo(await probe.hello())).toBeUndefined();
  expect(probe.board).toEqual(first);
  expect(Buffer.byteLength(first.identity)).toBeLessThanOrEqual(32);
});

test("a Hello of another version is refused with the board's own, and does not end the session", async () => {
  const probe = await Probe.open();
  const reply = await probe.ask(
    { kind: 'hello', version: 9999, silenceMilliseconds: 1000 },
    { session: probe.session + 1 },
  );
  expect(reply).toMatchObject({ result: 'wrong-version', welcome: { version: probe.board.version } });
  expect((await probe.ask(PING)).result).toBe('ok');
});

test('a request from another session is refused, and an unknown one is unsupported', async () => {
  const probe = await Probe.open();
  expect((await probe.ask(PING, { session: probe.session + 1 })).result).toBe('no-session');
  expect((await probe.ask({ kind: 'unknown' })).result).toBe('unsupported');
});

test('a repeated message is ignored, and sequence numbers wrap', async () => {
  const probe = await Probe.open();
  probe.sequence = 2 ** 32 - 3;
  await probe.hello();
  const repeated = probe.frame(PING);
  probe.stream.write(Buffer.concat([repeated, repeated]));
  probe.sequence = 100;
  expect((await probe.ask(PING)).result).toBe('ok');
  expect(probe.replies.filter(({ sequence }) => sequence === 2 ** 32 - 1)).toHaveLength(1);
});

test('a session ends when the host stays silent', async () => {
  const probe = await Probe.open();
  await probe.hello(300);
  await sleep(1000 + (2 * probe.board.geometry.frameNanoseconds) / 1e6);
  expect((await probe.ask(PING)).result).toBe('no-session');
});

test('after a reboot the board has a new boot id, no session and no program', async ({ skip }) => {
  const probe = await Probe.open();
  skip(!probe.board.canReboot, 'the board cannot be rebooted over its link');
  const { bootId } = probe.board;
  expect((await probe.ask({ kind: 'reboot' })).result).toBe('ok');
  await expect
    .poll(async () => (await probe.ask(PING, { patienceMs: 300 })).result, { timeout: 30_000 })
    .toBe('no-session');
  await probe.hello();
  expect(probe.board.bootId).not.toBe(bootId);
  const { status } = await probe.nextReport();
  expect(status).toMatchObject({ programCrc: undefined, fallbackFrames: status.frame });
});
