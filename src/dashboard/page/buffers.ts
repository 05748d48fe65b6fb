import { byId, create, grouped, percent, showFacts, sized } from './dom.js';
import { box, heading, withId, type Panel } from './panel.js';
import type { Board, CardsView, Frame, Margin, Stats } from './payloads.js';
import { portName } from './port-names.js';

const DROPPING_QUEUES_SHOWN = 3;

/** What the supervised machine is, which its figures are named after. */
let noun = 'buffer';

export const bufferPanel: Panel = {
  stages: ['buffer', 'supervised'],
  build() {
    const part = (id: string, tag = 'div', className = ''): HTMLElement => withId(id, create(tag, className));
    const cardsHeading = heading('Card memory', "in use; the line is each queue's limit");
    const parts = [
      create('div', '', heading('Margins', 'peak against the proven bound'), part('margins')),
      withId('inputs-part', create('div', '', heading('Throughput', 'of each input'), part('inputs'))),
      withId('cards-part', create('div', '', cardsHeading, part('cards'))),
      create('div', '', heading('Counters'), part('buffer-facts', 'dl'), part('drops', 'p', 'faint readout')),
    ];
    return [box(12, create('div', 'buffers', ...parts))];
  },
  showFrame: showBuffers,
  showStats: showBufferCounters,
};

function showBuffers({ buffer, supervised }: Frame, board: Board): void {
  byId('cards-part').hidden = !buffer;
  noun = supervised?.noun ?? noun;
  byId('inputs-part').hidden = !supervised?.throughputByInput.length;
  byId('inputs').replaceChildren(
    ...(supervised?.throughputByInput ?? []).map((share, input) => {
      const bar = create('div', 'track', sized('fill', 'height', share));
      bar.title = `Input ${portName(input)}: ${percent(share)}`;
      return bar;
    }),
  );
  const watched = supervised?.margins.map((margin) => ({
    ...margin,
    name: `${supervised.design} ${margin.name}`,
  }));
  byId('margins').replaceChildren(...[...(buffer?.margins ?? []), ...(watched ?? [])].map(marginBar));
  if (buffer && board.buffer) showCards(buffer, board.buffer.memoryCells);
}

function showBufferCounters(stats: Stats): void {
  showFacts('buffer-facts', {
    'Fetches a frame': stats.fetches,
    Misses: stats.headMisses,
    'Own-rule frames': stats.ownRuleFrames,
    'Dropped: limit': stats.droppedAtLimit,
    'Dropped: memory': stats.droppedAtMemory,
    'Dropped: tail': stats.droppedAtTail,
    'Supervised slots': stats[`${noun}Slots`] as number | undefined,
    Replayed: stats.replayedSlots,
    Failures: stats[`${noun}Failures`] as number | undefined,
  });
}

function marginBar({ name, peak, bound, size }: Margin): HTMLElement {
  const label = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  const figures = `${grouped(peak)} of ${grouped(bound)}${size === bound ? '' : `; has ${grouped(size)}`}`;
  const bar = sized(peak > Math.min(bound, size) ? 'fill bad' : 'fill', 'width', peak / bound);
  return create(
    'div',
    'margin',
    create('span', '', create('span', 'faint', label), figures),
    create('div', 'track', bar),
  );
}

function showCards({ cards, drops }: CardsView, memoryCells: number): void {
  byId('cards').replaceChildren(
    ...cards.map(({ usedCells, limitCells, fetches }, card) => {
      const bar = create(
        'div',
        'track',
        sized('fill', 'height', usedCells / memoryCells),
        sized('limit', 'bottom', limitCells / memoryCells),
      );
      bar.title = `Card ${portName(card)}: ${grouped(usedCells)} cells, a limit of ${grouped(limitCells)}, ${grouped(fetches)} fetches`;
      return bar;
    }),
  );
  const worst = drops
    .map(({ input, output, limit, memory, tail }) => ({ input, output, cells: limit + memory + tail }))
    .sort((a, b) => b.cells - a.cells)
    .slice(0, DROPPING_QUEUES_SHOWN)
    .map(({ input, output, cells }) => `${portName(input)}→${portName(output)} ${grouped(cells)}`);
  byId('drops').textContent = worst.length === 0 ? '' : `Most dropped: ${worst.join(', ')}`;
}
