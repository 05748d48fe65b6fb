import { onTestFinished } from 'vitest';
import { checkBroker } from '../../src/app/checkup/broker.js';
import { routeTo } from '../../src/telemetry/broker-login.js';
import { createLogger } from '../../src/telemetry/log.js';
import { Publisher } from '../../src/telemetry/publisher.js';

/** What `heddle doctor` says of a broker, for a board named demo. */
export async function doctorOn(mqtt) {
  const { outcome } = await checkBroker(routeTo(mqtt), { name: 'demo', mqtt }, undefined);
  return `${outcome.result}: ${outcome.detail} -> ${outcome.advice}`;
}

/** The daemon's own publisher for that board, saying that it is online. It answers every request with `data`. */
export function publishTo(mqtt, { data = {}, topics = {}, ...limits } = {}) {
  const lines = [];
  const answer = async (_command, payload) => ({ id: JSON.parse(payload).id, status: 'ok', data });
  const log = createLogger('info', { write: (line) => lines.push(line) });
  const publisher = new Publisher(routeTo(mqtt), { board: 'demo', answer, ...limits }, log);
  const timer = setInterval(() => {
    publisher.retain('state', '{"state":"online"}');
    for (const [name, value] of Object.entries({ stats: { frames: 1 }, ...topics }))
      publisher[name === 'info' ? 'retain' : 'publish'](name, JSON.stringify(value));
  }, 50);
  onTestFinished(() => (clearInterval(timer), publisher.stop()));
  return { publisher, log: () => lines.join('') };
}
