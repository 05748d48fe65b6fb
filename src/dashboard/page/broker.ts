import type { connect } from 'mqtt';

declare const mqtt: { connect: typeof connect };

interface Session {
  /** The board that this page's own daemon drives. */
  board?: string;
  username?: string;
  password?: string;
}

const ANSWER_MS = 5000;

async function fetchSession(): Promise<Session> {
  // From the origin, because fetch refuses an address that carries a login.
  const response = await fetch(new URL('board.json', location.origin + location.pathname));
  return (await response.json()) as Session;
}

/** For trouble.ts, which cannot import. */
function announce(event: 'broker-connected' | 'broker-closed'): void {
  dispatchEvent(new Event(event));
}

const { board, ...login } = await fetchSession().catch((error: unknown) => {
  announce('broker-closed');
  throw error;
});
export const ownBoard = board;

const address = new URL('mqtt', location.origin + location.pathname).href.replace(/^http/, 'ws');
const client = mqtt.connect(address, {
  ...login,
  // Well inside the minute after which proxies close a silent connection.
  keepalive: 30,
  timerVariant: 'native',
  reconnectOnConnackError: true,
});
client.on('connect', () => {
  announce('broker-connected');
});
client.on('close', () => {
  announce('broker-closed');
});
// A daemon that has restarted has another ticket.
client.on('error', () => {
  fetchSession().then(
    ({ username, password }) => Object.assign(client.options, { username, password }),
    () => undefined,
  );
});

export function isConnected(): boolean {
  return client.connected;
}

/** Hears the messages of these filters, which stand under heddle/. */
export function listen(filters: string[], hear: (board: string, topic: string, text: string) => void): void {
  client.subscribe(filters.map((filter) => `heddle/${filter}`));
  client.on('message', (topic, payload) => {
    const levels = topic.split('/');
    if (levels.length === 3) hear(levels[1], levels[2], payload.toString());
  });
}

/** Sends a command to the page's own board. Gives its data, or throws its error. */
export async function send(command: string, args: object = {}): Promise<unknown> {
  const id = `page-${crypto.getRandomValues(new Uint32Array(3)).join('-')}`;
  const topicOf = (kind: string): string => `heddle/${ownBoard ?? ''}/${kind}/${command}`;
  await client.subscribeAsync(topicOf('response'));
  client.publish(topicOf('request'), JSON.stringify({ ...args, id }));
  return new Promise((resolve, reject) => {
    const hear = (topic: string, payload: { toString(): string }): void => {
      if (topic !== topicOf('response')) return;
      const response = JSON.parse(payload.toString()) as { id: unknown; data?: unknown; error?: string };
      if (response.id === id && response.error === undefined) resolve(response.data);
      else if (response.id === id) reject(new Error(response.error));
    };
    client.on('message', hear);
    setTimeout(() => {
      client.off('message', hear);
      reject(new Error('the daemon did not answer'));
    }, ANSWER_MS);
  });
}
