import { create } from './dom.js';
import type { Board, Frame, Stats } from './payloads.js';

/** A family's part of the page. `panels.ts` lists them. */
export interface Panel {
  /** It is shown while the board carries any of these stages. */
  readonly stages: readonly string[];
  /** Called once. */
  build(): HTMLElement[];
  /** `frame[stage]` is what that stage's `view` gave. Also called when the window changes size. */
  showFrame(frame: Frame, board: Board): void;
  showStats?(stats: Stats): void;
}

export function withId(id: string, element: HTMLElement): HTMLElement {
  element.id = id;
  return element;
}

export function heading(title: string, note: string | HTMLElement = ''): HTMLElement {
  return create('h2', '', `${title} `, create('span', 'faint', note));
}

/** A box that spans so many of the page's 12 columns. */
export function box(columns: number, ...children: HTMLElement[]): HTMLElement {
  const section = create('section', 'panel family', ...children);
  section.style.setProperty('--columns', String(columns));
  return section;
}

/** A box with the canvas `id`, for `surfaceOf`; the note `id-note`; and the line that `setReadout` fills. */
export function canvasBox(id: string, columns: number, title: string, description: string): HTMLElement {
  const canvas = withId(id, create('canvas', 'picture'));
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', description);
  const readout = withId(`${id}-readout`, create('p', 'faint readout'));
  return box(columns, heading(title, withId(`${id}-note`, create('span', ''))), canvas, readout);
}
