import { once } from 'node:events';
import { connect } from 'node:net';
import { connectAsync } from 'mqtt';
import { expect, onTestFinished, test, vi } from 'vitest';
import { routeTo } from './broker-login.js';
import { Broker } from './broker.js';
import { createLogger } from './log.js';
import { Publisher } from './publisher.js';

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

async function startBroker(wantedPort = 0) {
  const reasons = [];
  const broker = await Broker.create({ cutOff: (reason) => reasons.push(reason) });
  onTestFinished(() => broker.stop());
  const port = await broker.listen('127.0.0.1', wantedPort, false);
  const url = `mqtt://127.0.0.1:${port}`;
  async function subscriber() {
    const client = await connectAsync(url, { reconnectPeriod: 0 });
    onTestFinished(() => void client.end(true));
    const topics = [];
    client.on('error', () => undefined).on('message', (topic) => topics.push(topic));
    await client.subscribeAsync('heddle/#');
    return { client, topics };
  }
  return { broker, port, url, reasons, subscriber };
}

function startPublisher(route) {
  const publisher = new Publisher(route, { board: 'b' }, createLogger('silent'));
  onTestFinished(() => publisher.stop());
  return publisher;
}

test('a frozen subscriber is cut off, and another gets every message meanwhile', async () => {
  const { broker, reasons, subscriber } = await startBroker();
  const [frozen, lively, publisher] = [await subscriber(), await subscriber(), startPublisher(broker.route)];
  frozen.client.stream.unpipe().pause();
  await eventually(() => expect(publisher.isConnected).toBe(true));
  const payload = 'x'.repeat(2 ** 19);
  let sent = 0;
  for (; reasons.length === 0 && sent < 200; sent++) {
    publisher.publish('frame', payload);
    await once(lively.client, 'message');
  }
  expect([reasons, lively.topics.length, publisher.droppedMessages]).toEqual([
    ['it has stopped reading'],
    sent,
    0,
  ]);
});

test('an oversized packet is refused at its header, and a flood is cut off', async () => {
  const { port, reasons, subscriber } = await startBroker();
  const socket = connect(port, '127.0.0.1')
    .on('error', () => undefined)
    .resume();
  socket.write(Buffer.of(0x10, 0xff, 0xff, 0xff, 0x7f));
  await once(socket, 'close');
  const { client } = await subscriber();
  for (let count = 0; count < 5000; count++) client.publish('other', 'x');
  await eventually(() =>
    expect(reasons).toEqual([expect.stringContaining('packet of over'), 'it sends too fast']),
  );
});

test('while the broker is away messages are counted and not kept, and on its return only the state comes', async () => {
  const first = await startBroker();
  const publisher = startPublisher(routeTo({ url: first.url }));
  await eventually(() => expect(publisher.isConnected).toBe(true));
  await first.broker.stop();
  await eventually(() => expect(publisher.isConnected).toBe(false));
  for (let count = 0; count < 50_000; count++) {
    publisher.publish('stats', '{}');
    publisher.retain('alarms', `[${count}]`);
  }
  const { topics } = await (await startBroker(first.port)).subscriber();
  await eventually(() => expect(topics).not.toEqual([]));
  publisher.publish('last', '{}');
  await eventually(() => expect(topics).toEqual(['heddle/b/alarms', 'heddle/b/last']));
  expect(publisher.droppedMessages).toBe(50_000);
});

test('a broker that stops passes on what its daemon said last', async () => {
  for (let turn = 0; turn < 10; turn++) {
    const { broker, subscriber } = await startBroker();
    const { client, topics } = await subscriber();
    const publisher = startPublisher(broker.route);
    await eventually(() => expect(publisher.isConnected).toBe(true));
    const closed = new Promise((resolve) => client.once('close', resolve));
    await publisher.stop();
    await broker.stop();
    await closed;
    expect(topics).toContain('heddle/b/state');
  }
});
