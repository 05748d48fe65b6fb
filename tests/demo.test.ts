import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import {
  eventually,
  HEDDLE,
  heddle,
  heddleJson,
  startDemo,
  startProgram,
  watch,
} from './support/processes.js';

test('the demo publishes every topic, answers requests, and says offline when stopped', async () => {
  const demo = await startDemo();
  const { client, seen, latest, state, programs } = await watch(demo.broker, 'demo');
  await state('online');
  const stats = await programs();
  expect(stats.cellsDelivered).toBeGreaterThan(0);
  expect(stats.cellsDelivered + stats.cellsDropped + stats.cellsQueued).toBe(stats.cellsOffered);
  expect(Object.values(stats).filter((value) => typeof value === 'object')).toEqual([]);
  expect(latest('info')).toMatchObject({
    link: expect.stringMatching(/^serial:\/dev\/.*921600/),
    board: { ports: 16, frameNanoseconds: 2e7 },
  });
  expect(latest('alarms')).toBeInstanceOf(Array);
  expect(latest('frame').circuit.demand).toHaveLength(256);
  expect(latest('frame').buffer.cards).toHaveLength(16);
  expect(stats).toMatchObject({ headMisses: 0, headMarginCells: expect.any(Number) });

  for (const [command, payload, response] of [
    ['status', '{"id":7}', { id: 7, status: 'ok', data: { info: { name: 'demo' } } }],
    ['status', 'nonsense', { id: null, status: 'error', error: 'a request must be a JSON object' }],
    [
      'constructor',
      '{"id":"x"}',
      { id: 'x', status: 'error', error: expect.stringContaining('unknown command; choose from status') },
    ],
  ]) {
    await client.publishAsync(`heddle/demo/request/${command}`, payload);
    await eventually(() => expect(latest(`response/${command}`)).toMatchObject(response));
  }
  expect(await heddleJson('ctl', 'status', '--broker', demo.broker)).toMatchObject({
    stats: { violations: 0, linkUp: true },
  });
  const absent = await heddle(
    'ctl',
    'status',
    '--broker',
    demo.broker,
    '--board',
    'other',
    '--timeout',
    '1s',
  );
  expect(absent).toMatchObject({ status: 1, stderr: expect.stringContaining('other did not answer') });

  expect(await demo.stop()).toMatchObject({ status: 0, stdout: expect.stringContaining('cells delivered') });
  expect(seen.state.at(-1)).toBe('{"state":"offline"}');
  expect(await heddle('ctl', 'status', '--broker', demo.broker)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot reach'),
  });
});

test.each(['SIGINT', 'SIGKILL'])('after %s no process and no pty is left', async (signal) => {
  const demo = startProgram(process.execPath, [HEDDLE, 'demo', '--mqtt-port', 0, '--http-port', 0], {
    detached: true,
  });
  const [, pty] = await demo.printed(/serial:(\S+)\?.*driving the board/s);
  // Ctrl-C goes to the whole group. A kill goes to the parent alone, and the emulator must follow it.
  process.kill(signal === 'SIGINT' ? -demo.child.pid : demo.child.pid, signal);
  expect((await demo.ended).status).toBe(signal === 'SIGINT' ? 0 : null);
  await eventually(() => expect(existsSync(pty)).toBe(false));
});

test('with --duration and --json it stops by itself and prints only its counters', async () => {
  const args = [
    '--mqtt-port',
    0,
    '--http-port',
    0,
    '--duration',
    '2s',
    '--config',
    'board-configs/circuit-hybrid.yaml',
  ];
  expect(await heddleJson('demo', ...args)).toMatchObject({ violations: 0, linkUp: true });
});

test('the page and its WebSocket serve their own origin only, and a port in use is named', async () => {
  const { dashboard } = await startDemo();
  const statusOf = async (path, headers) =>
    (await once(get(new URL(path, dashboard), { headers, agent: false }), 'response'))[0].resume().statusCode;
  expect([
    await statusOf('/'),
    await statusOf('/absent'),
    await statusOf('/', { host: 'other.example' }),
  ]).toEqual([200, 404, 403]);
  const url = `${dashboard.replace('http', 'ws')}mqtt`;
  const [error] = await once(new WebSocket(url, 'mqtt', { origin: 'http://other.example' }), 'error');
  expect(error.message).toContain('403');
  await (await watch(url, 'demo')).programs();
  const second = await heddle('demo', '--mqtt-port', 0, '--http-port', new URL(dashboard).port);
  expect(second).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^heddle: the dashboard cannot listen .* in use\n$/),
  });
});
