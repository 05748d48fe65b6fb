import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { defineCommand } from '../contract/command.js';
import { CommandDesk } from './command-desk.js';
import { createLogger } from './log.js';

function deskWith({ problem, done } = {}) {
  const [added, lines] = [[], []];
  const add = defineCommand({
    name: 'add',
    summary: '',
    arguments: { n: z.int() },
    run: async ({ n }) => (await turn(), added.push(n)),
  });
  const log = createLogger('info', { write: (line) => lines.push(JSON.parse(line)) });
  const desk = new CommandDesk(
    { commands: () => [add], mayChange: () => true, save: async () => problem, log },
    done,
  );
  const send = (request) =>
    desk.answer('add', Buffer.from(typeof request === 'string' ? request : JSON.stringify(request)));
  return { desk, send, added, lines };
}

test('one id acts once, also when it comes twice at a time or after a restart', async () => {
  const { desk, send, added } = deskWith();
  expect(await Promise.all([send({ id: 1, n: 5 }), send({ n: 5, id: 1 }), send({ id: '1', n: 6 })])).toEqual([
    { id: 1, status: 'ok', data: 1 },
    { id: 1, status: 'ok', data: 1, repeated: true },
    { id: '1', status: 'ok', data: 2 },
  ]);
  expect(await send({ id: 1, n: 7 })).toMatchObject({
    cause: 'invalid',
    error: expect.stringContaining('another request'),
  });
  const restarted = deskWith({ done: JSON.parse(JSON.stringify(desk.done)) });
  expect(await restarted.send({ id: 1, n: 5 })).toMatchObject({ repeated: true });
  expect([added, restarted.added]).toEqual([[5, 6], []]);
});

test.each([
  [{ n: 1 }, 'needs an "id"'],
  [{ id: 1, n: 'x' }, 'n: expected a number'],
  ['{"id":9007199254740993,"n":1}', 'under 2^53'],
  ['[]', 'JSON object'],
  [`{"id":1,"n":${'['.repeat(9000)}${']'.repeat(9000)}}`, 'may nest'],
  [{ id: 1, n: 'x'.repeat(70_000) }, 'at most 65536 bytes'],
])('bad request %# is answered and logged, and leaves its id free', async (request, error) => {
  const { send, added, lines } = deskWith();
  expect(await send(request)).toMatchObject({ cause: 'invalid', error: expect.stringContaining(error) });
  await send({ id: 1, n: 2 });
  expect([added, lines.map(({ msg }) => msg)]).toEqual([[2], ['refused a command', 'carried out a command']]);
});

test('a flood is refused and fills no log, but every change is on record', async () => {
  const { send, added, lines } = deskWith();
  const answers = await Promise.all(Array.from({ length: 1000 }, (_, id) => send({ id, n: id })));
  expect(added).toHaveLength(200);
  expect(answers.at(-1).error).toContain('too many requests');
  expect(lines).toHaveLength(200 + 10);
});

test('a change that could not be saved says so', async () => {
  expect(await deskWith({ problem: 'disk full' }).send({ id: 1, n: 1 })).toMatchObject({
    status: 'ok',
    warning: 'disk full',
  });
});
