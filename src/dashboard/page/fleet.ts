import { isConnected, listen } from './broker.js';
import { byId, create, milliseconds } from './dom.js';
import type { Alarm, Info } from './payloads.js';

interface Listed {
  state?: string;
  info?: Info;
  alarms?: Alarm[];
}

const MOST_BOARDS = 5000;
const REDRAW_MS = 250;
/** Those that need attention come first. */
const ORDER = ['offline', 'degraded', 'online'];

/** Lists every board on the broker, from the retained topics alone. */
export function showFleet(): void {
  const boards = new Map<string, Listed>();
  const filter = byId('filter') as HTMLInputElement;
  let isStale = true;
  byId('fleet').hidden = false;
  document.title = 'All boards · Heddle';
  listen(['+/state', '+/info', '+/alarms'], (name, topic, text) => {
    if (!boards.has(name) && boards.size >= MOST_BOARDS) return;
    boards.set(name, { ...boards.get(name), ...read(topic, text) });
    isStale = true;
  });
  filter.oninput = () => (isStale = true);
  setInterval(() => {
    byId('state').hidden = isConnected();
    if (isStale) draw(boards, filter.value);
    isStale = false;
  }, REDRAW_MS);
}

/** Anybody on the broker may have written these. An empty or garbled one removes what it stood for. */
function read(topic: string, text: string): Listed {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = undefined;
  }
  if (topic === 'alarms') return { alarms: Array.isArray(value) ? (value.filter(Boolean) as Alarm[]) : [] };
  if (topic === 'info') return { info: value as Info };
  const state = (value as Listed | undefined)?.state;
  return { state: ORDER.find((known) => known === state) };
}

function draw(boards: Map<string, Listed>, filter: string): void {
  const known = [...boards].filter(([, { state }]) => state !== undefined);
  const rankOf = ({ state = '' }: Listed): number => ORDER.indexOf(state);
  const rows = known
    .filter(([name]) => name.toLowerCase().includes(filter.toLowerCase()))
    .sort(
      ([a, first], [b, second]) =>
        rankOf(first) - rankOf(second) || a.localeCompare(b, 'en', { numeric: true }),
    )
    .map(([name, listed]) => rowOf(name, listed));
  byId('boards').replaceChildren(...rows);
  const counts = ORDER.map(
    (wanted) => `${known.filter(([, { state }]) => state === wanted).length} ${wanted}`,
  );
  byId('board').textContent = `${known.length} boards: ${counts.reverse().join(', ')}`;
}

function rowOf(name: string, { state = '', info, alarms = [] }: Listed): HTMLElement {
  const text = (value: unknown): string =>
    typeof value === 'string' || typeof value === 'number' ? `${value}` : '';
  const link = create('a', '', name);
  link.setAttribute('href', `?board=${encodeURIComponent(name)}`);
  const frameNanoseconds = info?.board?.frameNanoseconds;
  const cells = [
    link,
    create('span', `pill ${state}`, state),
    text(info?.board?.ports),
    typeof frameNanoseconds === 'number' ? milliseconds(frameNanoseconds / 1000) : '',
    Object.keys(info?.families ?? {}).join(', '),
    text(info?.link),
    // An offline daemon's alarms are history.
    state === 'offline' ? '' : alarms.map(({ id }) => text(id)).join(', '),
  ];
  return create('tr', '', ...cells.map((cell) => create('td', '', cell)));
}
