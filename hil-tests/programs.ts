import { Missed } from '#dist/hil/endings.js';
import type { Probe } from '#dist/hil/probe.js';
import { mustBe, type Scenario } from '#dist/hil/scenario.js';
import { crc32 } from '#dist/protocol/crc32.js';
import type { Reply, Result } from '#dist/protocol/messages.js';
import { needMessages } from './support/needs.js';
import { someProgram } from './support/programs.js';

/** The steps work on one frame. Afterwards the program must run in it or not, and in none of the next few. */
function scenario(
  id: string,
  rule: string,
  outcome: 'runs' | 'never runs',
  steps: (probe: Probe, frame: number, program: Uint8Array) => Promise<void>,
): Scenario {
  return {
    id: `programs/${id}`,
    rule,
    async run(probe) {
      const program = someProgram(probe.board);
      const frame = await probe.farFrame();
      await steps(probe, frame, program);
      for (let later = 0; later <= probe.board.limits.banks; later++) {
        const { programCrc } = (await probe.reportOf(frame + later)).status;
        const when = later === 0 ? "in the program's frame" : `${later} frames after the program's`;
        mustBe(
          `the CRC of what it ran ${when}`,
          programCrc,
          later === 0 && outcome === 'runs' ? crc32(program) : undefined,
        );
      }
    },
  };
}

function mustAnswer(reply: Reply, result: Result, received?: number): void {
  mustBe('its answer', reply.result, result);
  if (received !== undefined) mustBe('its count of the bytes received', reply.received, received);
}

export const PROGRAMS: Scenario[] = [
  scenario(
    'committed',
    'A committed program runs in its frame and in no other.',
    'runs',
    async (probe, frame, program) => {
      await probe.run(program, frame);
    },
  ),
  scenario(
    'uncommitted',
    'A program that is written but not committed never runs.',
    'never runs',
    async (probe, frame, program) => {
      mustAnswer(await probe.write(frame, program), 'ok', program.length);
    },
  ),
  scenario(
    'half-written',
    'A Commit of more than was written is INCOMPLETE.',
    'never runs',
    async (probe, frame, program) => {
      needMessages(probe);
      await probe.write(frame, program, 0, 3);
      mustAnswer(await probe.commit(frame, program), 'incomplete', 3);
    },
  ),
  scenario(
    'gap',
    'A Write after a gap is INCOMPLETE, and the gap can be filled.',
    'runs',
    async (probe, frame, program) => {
      needMessages(probe);
      mustAnswer(await probe.write(frame, program, 3), 'incomplete', 0);
      await probe.run(program, frame);
    },
  ),
  scenario(
    'wrong-crc',
    'A program whose CRC is wrong is BAD_CRC, and never runs.',
    'never runs',
    async (probe, frame, program) => {
      await probe.write(frame, program);
      mustAnswer(await probe.commit(frame, program, { crc: (crc32(program) ^ 1) >>> 0 }), 'bad-crc', 0);
    },
  ),
  scenario(
    'other-boot',
    'A Commit for another boot is NO_SESSION, and never runs.',
    'never runs',
    async (probe, frame, program) => {
      await probe.write(frame, program);
      mustAnswer(
        await probe.commit(frame, program, { bootId: (probe.board.bootId ^ 1) >>> 0 }),
        'no-session',
      );
    },
  ),
  scenario(
    'unknown-section',
    'A program with an unknown section is INVALID, and never runs.',
    'never runs',
    async (probe, frame, program) => {
      mustBe(
        'its answer',
        await probe.push(frame, Buffer.concat([program, Uint8Array.of(250, 0, 0, 0)])),
        'invalid',
      );
    },
  ),
  scenario(
    'too-large',
    'A Commit of more than a bank holds is TOO_LARGE.',
    'never runs',
    async (probe, frame, program) => {
      mustAnswer(
        await probe.commit(frame, program, { length: probe.board.limits.bankBytes + 1 }),
        'too-large',
      );
    },
  ),
  scenario(
    'late',
    'A Commit for a frame that has begun is LATE, and never runs.',
    'never runs',
    async (probe, frame, program) => {
      await probe.write(frame, program);
      await probe.reportOf(frame);
      const reply = await probe.ask(probe.commitRequest(frame, program));
      mustAnswer(reply, 'late');
      if (reply.frame > frame) throw new Missed('the frame was over before the late Commit came');
    },
  ),
  scenario(
    'taken',
    'A Commit may be repeated, but another program for the same frame is TAKEN.',
    'runs',
    async (probe, frame, program) => {
      await probe.run(program, frame);
      mustAnswer(await probe.commit(frame, program), 'ok');
      mustBe(
        'its answer to another program',
        await probe.push(frame, new Uint8Array(program.length)),
        'taken',
      );
    },
  ),
  scenario(
    'early',
    'A Commit for a frame that has no bank yet is EARLY.',
    'never runs',
    async (probe, frame, program) => {
      const reply = await probe.ask(probe.commitRequest(frame + 1, program));
      if (reply.frame + probe.board.limits.banks > frame + 1)
        throw new Missed('the frame was over before the early Commit came');
      mustAnswer(reply, 'early');
    },
  ),
  scenario(
    'new-session',
    'A new session empties the banks that are not committed.',
    'never runs',
    async (probe, frame, program) => {
      needMessages(probe);
      await probe.write(frame, program);
      await probe.hello();
      mustAnswer(await probe.commit(frame, program), 'incomplete', 0);
    },
  ),
  scenario(
    'inherited',
    'A committed program outlives the session that committed it.',
    'runs',
    async (probe, frame, program) => {
      await probe.run(program, frame);
      await probe.hello();
    },
  ),
];
