import { setTimeout as sleep } from 'node:timers/promises';
import { PING } from '#dist/hil/probe.js';
import { must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { needMessages, needReboot } from './support/needs.js';

export const HANDSHAKE: Scenario[] = [
  {
    id: 'handshake/welcome',
    rule: 'A board describes itself the same way each time, with names of at most 32 bytes.',
    async run(probe) {
      const first = probe.board;
      mustBe('its answer to a Hello', (await probe.hello()).result, 'ok');
      mustBe('its second Welcome', probe.board, first);
      for (const name of ['identity', 'firmware'] as const) {
        // A byte of a name that is not UTF-8 comes as an escape.
        const bytes = Buffer.byteLength(first[name].replace(/\\x[\da-f]{2}/g, '?'));
        must(bytes <= 32, `its ${name} has ${bytes} bytes`);
      }
    },
  },
  {
    id: 'handshake/wrong-version',
    rule: 'A Hello of another version is answered WRONG_VERSION, with the Welcome, and changes nothing.',
    async run(probe) {
      needMessages(probe);
      const reply = await probe.ask(
        { kind: 'hello', version: 9999, silenceMilliseconds: 1000 },
        probe.session + 1,
      );
      mustBe('its answer', reply.result, 'wrong-version');
      mustBe('the version in its Welcome', reply.welcome?.version, probe.board.version);
      mustBe("its answer to the running session's next Ping", (await probe.ask(PING)).result, 'ok');
    },
  },
  {
    id: 'handshake/strangers',
    rule: 'A request of another session is answered NO_SESSION, and an unknown request UNSUPPORTED.',
    async run(probe) {
      needMessages(probe);
      mustBe(
        'its answer to another session',
        (await probe.ask(PING, probe.session + 1)).result,
        'no-session',
      );
      mustBe(
        'its answer to an unknown request',
        (await probe.ask({ kind: 'unknown' })).result,
        'unsupported',
      );
    },
  },
  {
    id: 'handshake/repeats',
    rule: 'A message whose sequence number is not past the last is ignored. The numbers wrap at 2^32.',
    async run(probe) {
      needMessages(probe);
      probe.sequence = 2 ** 32 - 100;
      await probe.hello();
      const repeated = probe.framed(PING);
      const { sequence } = probe;
      probe.sendBytes(Buffer.concat([repeated, repeated]));
      probe.sequence = 100;
      mustBe('its answer after the wrap', (await probe.ask(PING)).result, 'ok');
      const answers = probe.replies.filter((reply) => reply.sequence === sequence);
      mustBe('the number of its answers to a message that came twice', answers.length, 1);
    },
  },
  {
    id: 'handshake/silence',
    rule: 'A session ends when none of its messages has come for silence_milliseconds.',
    async run(probe) {
      needMessages(probe);
      await probe.hello(200);
      await sleep(500 + 2 * probe.frameMs);
      mustBe('its answer after the silence', (await probe.ask(PING)).result, 'no-session');
    },
  },
  {
    id: 'handshake/reboot',
    rule: 'After a Reboot a board has a new boot id, no session and no program.',
    async run(probe) {
      needReboot(probe);
      const { bootId } = probe.board;
      // The answer may be lost with the link.
      probe.send({ kind: 'reboot' });
      const reply = await probe.insist(PING, ({ result }) => result !== 'ok');
      mustBe('its answer to the old session', reply.result, 'no-session');
      await probe.hello();
      must(probe.board.bootId !== bootId, `its boot id stayed ${bootId}`);
      const { status } = await probe.nextReport();
      mustBe('the CRC of what it runs', status.programCrc, undefined);
      mustBe('its count of fallback frames', status.fallbackFrames, status.frame);
    },
  },
];
