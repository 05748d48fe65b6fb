import { send } from './broker.js';
import { byId, create, grouped, milliseconds, percent, showFacts } from './dom.js';
import { box, heading, withId, type Panel } from './panel.js';
import type { Board, Frame, Stats } from './payloads.js';

interface Recovery {
  epoch: number;
  bytes: number;
  method: string;
  form: string;
  mirrorsMoved: number;
  steps: Record<keyof typeof STEPS, number>;
  eventToCommitUs: number;
  totalUs: number;
}

interface ChassisView {
  epoch: number;
  state: string;
  racks: { cards: string; slices: string }[];
  switches: string;
  recovery?: Recovery;
  targetUs: number;
}

interface PartName {
  part: 'card' | 'rack' | 'switch' | 'slice';
  number: number;
  place?: number;
}

const STEPS = {
  link: 'Report and push',
  mirrors: 'MEMS settings',
  schedule: 'Schedule',
  tables: 'Tables',
  check: 'Check',
  boundary: 'Wait for the frame',
  settling: 'Mirrors settle',
};
const STATES: Record<string, string> = { u: 'in use', i: 'spare', f: 'failed', d: 'dead', p: 'pulled' };
/** Past this many, a rack's slices are too small to click, and are shown as one. */
const MOST_SLICES_SHOWN = 8;

let shownParts = '';

export const chassisPanel: Panel = {
  stages: ['chassis'],
  build() {
    const part = (id: string, tag = 'div', className = ''): HTMLElement => withId(id, create(tag, className));
    const legend = Object.entries(STATES).map(([letter, name]) =>
      create('span', '', create('i', `part ${letter}`), name),
    );
    return [
      box(
        8,
        heading('Racks', part('racks-note', 'span')),
        part('racks'),
        heading('MEMS switches', part('mems-note', 'span')),
        part('mems'),
        create('p', 'faint legend', ...legend),
      ),
      box(
        4,
        heading('Last recovery', part('recovery-note', 'span')),
        part('recovery-total', 'p'),
        part('recovery-steps'),
        part('chassis-facts', 'dl'),
      ),
    ];
  },
  showFrame({ chassis }: Frame, board: Board) {
    const view = chassis as ChassisView | undefined;
    if (!view) return;
    const canPull = board.chassis?.canDrill === true && !byId('pause').hidden;
    byId('racks-note').textContent =
      `epoch ${view.epoch}, ${view.state}${canPull ? '; click a part to pull it or put it back' : ''}`;
    showParts(view, canPull);
    if (view.recovery) showRecovery(view.recovery, view.targetUs);
  },
  showStats(stats: Stats) {
    byId('mems-note').textContent =
      `${String(stats.memsSwitchesNeeded ?? 0)} needed, ${String(stats.memsSwitchesWorking ?? 0)} working`;
    const counts = {
      Cards: stats.cards,
      Recoveries: stats.recoveries,
      'Cells flushed': stats.cellsFlushed,
      'Out of order': stats.cellsReordered,
    };
    showFacts('chassis-facts', counts as Record<string, number | undefined>);
  },
};

/** Rebuilt only on a change, or a click that spans two updates would be lost. */
function showParts({ racks, switches }: ChassisView, canPull: boolean): void {
  const parts = JSON.stringify([racks, switches, canPull]);
  if (parts === shownParts) return;
  shownParts = parts;
  const button = (className: string, label: string, letters: string, name: PartName): HTMLElement => {
    const element = create('button', className, label) as HTMLButtonElement;
    const { part, number, place } = name;
    const title = place === undefined ? `${part} ${number}` : `${part} ${place} of rack ${number}`;
    element.title = element.ariaLabel = letters.length === 1 ? `${title}: ${STATES[letters]}` : title;
    element.disabled = !canPull;
    element.onclick = () => void send(/[ui]/.test(letters) ? 'pull' : 'insert', name).catch(alert);
    return element;
  };
  const row = (letters: string, part: 'card' | 'slice', number: number): HTMLElement[] =>
    Array.from(letters, (letter, place) =>
      button(`part ${part} ${letter}`, '', letter, { part, number, place }),
    );
  byId('racks').className = racks.length > 12 ? 'dense' : '';
  byId('racks').replaceChildren(
    ...racks.map(({ cards, slices }, number) => {
      const broken = slices.replace(/[ui]/g, '').length;
      const summary = create('i', `part slice ${broken > 0 ? 'p' : 'u'}`);
      summary.title = `${slices.length - broken} of ${slices.length} slices work`;
      const shown = slices.length > MOST_SLICES_SHOWN ? [summary] : row(slices, 'slice', number);
      const label = button('label', racks.length > 12 ? String(number) : `Rack ${number}`, cards, {
        part: 'rack',
        number,
      });
      return create('div', 'rack', label, ...row(cards, 'card', number), create('div', 'slices', ...shown));
    }),
  );
  byId('mems').replaceChildren(
    ...Array.from(switches, (letter, number) =>
      button(`part ${letter}`, String(number), letter, { part: 'switch', number }),
    ),
  );
}

function showRecovery(
  { epoch, bytes, method, form, mirrorsMoved, steps, eventToCommitUs, totalUs }: Recovery,
  targetUs: number,
): void {
  byId('recovery-note').textContent = `epoch ${epoch}: ${method}${form === 'tables' ? ' tables' : ''}`;
  if (totalUs === 0) {
    byId('recovery-total').textContent = 'No part has changed yet.';
    byId('recovery-steps').replaceChildren();
    return;
  }
  byId('recovery-total').replaceChildren(
    create('strong', totalUs < targetUs ? 'met' : 'missed', milliseconds(totalUs)),
    ` of ${milliseconds(targetUs)}; committed after ${milliseconds(eventToCommitUs)}`,
    create('div', 'faint', `${grouped(bytes)} bytes pushed, ${mirrorsMoved} mirrors moved`),
  );
  const scale = Math.max(targetUs, totalUs);
  let startUs = 0;
  byId('recovery-steps').replaceChildren(
    ...Object.entries(STEPS).map(([step, name]) => {
      const us = steps[step as keyof typeof STEPS];
      const bar = create('div', 'fill');
      Object.assign(bar.style, {
        left: percent(startUs / scale),
        width: percent(us / scale),
        minWidth: '1px',
      });
      startUs += us;
      return create(
        'div',
        'margin',
        create('span', '', create('span', 'faint', name), milliseconds(us)),
        create('div', 'track', bar),
      );
    }),
  );
}
