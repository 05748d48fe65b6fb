import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { decodeBoardMessage } from '../../src/protocol/codec.js';
import { Deframer, frameMessage } from '../../src/protocol/framing.js';
import { start } from '../support/processes.js';
import { doctor, smallRig } from '../support/small-rig.js';

async function serve(onConnection) {
  const server = createServer({ noDelay: true }, (socket) =>
    onConnection(socket.on('error', () => undefined)),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `tcp://127.0.0.1:${server.address().port}`;
}

/** A link to the board that passes only the messages that `fault.toBoard` and `fault.toHost` accept. */
function faultyLink(boardPort, fault) {
  return serve((host) => {
    const board = connect({ host: '127.0.0.1', port: boardPort, noDelay: true }).on('error', () => undefined);
    for (const [from, to, way] of [
      [host, board, 'toBoard'],
      [board, host, 'toHost'],
    ]) {
      const message = (bytes) => (fault[way]?.(bytes) ?? true) && to.write(frameMessage(bytes));
      const deframer = new Deframer(2 ** 16, { message, discarded: () => undefined });
      from.on('data', (bytes) => deframer.push(bytes)).on('close', () => to.destroy());
    }
  });
}

const failure = (text) => ({ result: 'failed', detail: expect.stringContaining(text) });

test('while no report arrives whole, the state, /healthz and doctor all say so', async () => {
  const { config, tcpPort, health, driving } = await smallRig('tcp');
  const fault = { toHost: (bytes) => decodeBoardMessage(bytes).body.kind !== 'table-part' };
  const link = await faultyLink(tcpPort, fault);
  expect((await doctor(config, '--link', link)).board).toMatchObject(failure('do not arrive whole'));

  await start('run', '--config', config, '--link', link).printed(/"no-programs".*do not arrive whole/);
  expect(await health()).toEqual({ status: 503, text: expect.stringContaining('degraded') });
  expect((await doctor(config)).board).toMatchObject(failure('no-programs'));
  delete fault.toHost;
  await driving();
});

test('doctor fails a link that loses long messages, and one that only echoes', async () => {
  const { config, tcpPort } = await smallRig('tcp');
  const links = [
    await faultyLink(tcpPort, { toBoard: (bytes) => bytes.length < 32 }),
    await serve((host) => host.pipe(host)),
  ];
  const boards = await Promise.all(links.map(async (link) => (await doctor(config, '--link', link)).board));
  expect(boards).toMatchObject([failure('not one of full length'), failure('the link echoes')]);
});
