import { expect, test } from 'vitest';
import { crc32 } from '../src/protocol/crc32.js';
import { Probe } from './support/probe.js';
import { someProgram } from './support/programs.js';

/** A scenario whose steps work on one frame, and return the program that must run in it, if any. */
function scenario(name, steps) {
  test(name, async () => {
    const probe = await Probe.open();
    const [frame, expected] = await probe.withNextFrame(async (next) => [
      next,
      await steps(probe, next, someProgram(probe.board)),
    ]);
    expect(await probe.crcRunIn(frame), 'the CRC of what runs in the frame').toBe(
      expected && crc32(expected),
    );
    for (let later = 1; later <= probe.board.limits.banks; later++) {
      expect(await probe.crcRunIn(frame + later), 'no program may run twice').toBeUndefined();
    }
  });
}

scenario('a committed program runs in its frame and in no other', async (probe, frame, program) => {
  expect(await probe.push(frame, program)).toBe('ok');
  return program;
});

scenario('a program that is written but not committed never runs', async (probe, frame, program) => {
  expect(await probe.write(frame, program)).toMatchObject({ result: 'ok', received: program.length });
});

scenario('a half-written program cannot be committed', async (probe, frame, program) => {
  await probe.write(frame, program, 0, 3);
  expect(await probe.commit(frame, program)).toMatchObject({ result: 'incomplete', received: 3 });
});

scenario('a gap is reported, and can be repaired', async (probe, frame, program) => {
  expect(await probe.write(frame, program, 3)).toMatchObject({ result: 'incomplete', received: 0 });
  expect(await probe.push(frame, program)).toBe('ok');
  return program;
});

scenario('a program with the wrong CRC never runs', async (probe, frame, program) => {
  await probe.write(frame, program);
  expect(await probe.commit(frame, program, { crc: (crc32(program) ^ 1) >>> 0 })).toMatchObject({
    result: 'bad-crc',
    received: 0,
  });
});

scenario('a program meant for another boot never runs', async (probe, frame, program) => {
  await probe.write(frame, program);
  expect((await probe.commit(frame, program, { bootId: (probe.board.bootId ^ 1) >>> 0 })).result).toBe(
    'no-session',
  );
});

scenario('a program with an unknown section never runs', async (probe, frame, program) => {
  expect(await probe.push(frame, Buffer.concat([program, Uint8Array.of(250, 0, 0, 0)]))).toBe('invalid');
});

scenario('a program that would overflow its bank is refused', async (probe, frame, program) => {
  expect((await probe.commit(frame, program, { length: probe.board.limits.bankBytes + 1 })).result).toBe(
    'too-large',
  );
});

scenario('a program committed after its frame began never runs', async (probe, frame, program) => {
  await probe.write(frame, program);
  await probe.reportOf(frame);
  expect((await probe.ask(probe.commitRequest(frame, program))).result).toBe('late');
});

scenario('a commit may be repeated, but its bank cannot be written again', async (probe, frame, program) => {
  expect(await probe.push(frame, program)).toBe('ok');
  expect((await probe.commit(frame, program)).result).toBe('ok');
  expect((await probe.write(frame, new Uint8Array(4))).result).toBe('taken');
  return program;
});

test('a frame with no bank free for it is early', async () => {
  const probe = await Probe.open();
  const { banks } = probe.board.limits;
  await probe.withNextFrame(async (next) => {
    const reply = await probe.askInTime({
      kind: 'write',
      frame: next - 1 + banks,
      offset: 0,
      data: Uint8Array.of(1),
    });
    expect(reply.result).toBe(next - 1 + banks >= reply.frame + banks ? 'early' : 'ok');
  });
});

test("a new session forgets the last one's unfinished program", async () => {
  const probe = await Probe.open();
  await probe.withNextFrame(async (frame) => {
    const program = someProgram(probe.board);
    await probe.write(frame, program);
    await probe.hello();
    expect(await probe.commit(frame, program)).toMatchObject({ result: 'incomplete', received: 0 });
  });
});
