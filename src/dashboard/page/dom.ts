import type { Count } from './payloads.js';

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** Strings become text nodes, so nothing from a board or a broker is ever read as markup. */
export function create(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const created = document.createElement(tag);
  created.className = className;
  created.append(...children);
  return created;
}

/** Fills a description list, leaving out what has no value. */
export function showFacts(id: string, facts: Record<string, string | number | undefined>): void {
  const rows = Object.entries(facts).flatMap(([name, value]) =>
    value === undefined
      ? []
      : create(
          'div',
          '',
          create('dt', '', name),
          create('dd', '', typeof value === 'string' ? value : grouped(value)),
        ),
  );
  byId(id).replaceChildren(...rows);
}

export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function grouped(count: Count): string {
  return count.toLocaleString('en-US');
}

export function percent(share: number, digits = 1): string {
  return Number.isFinite(share) ? `${(100 * share).toFixed(digits)}%` : '–';
}

export function sized(
  className: string,
  property: 'width' | 'height' | 'bottom',
  share: number,
): HTMLElement {
  const part = create('div', className);
  part.style[property] = percent(Math.min(1, share || 0));
  return part;
}

export function milliseconds(microseconds: number): string {
  return `${Number((microseconds / 1000).toPrecision(3))} ms`;
}

export interface Surface {
  readonly pen: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
}

/** Clears a canvas and fits its pixels to the screen's. */
export function surfaceOf(id: string): Surface {
  const canvas = byId(id) as HTMLCanvasElement;
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('this browser cannot draw');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '11px system-ui, sans-serif';
  pen.textBaseline = 'middle';
  return { pen, width, height };
}

/** Shows what is under the pointer in the line below a canvas, and `legend` when nothing is. */
export function setReadout(
  id: string,
  legend: string,
  describe: (x: number, y: number) => string | undefined,
): void {
  const [canvas, readout] = [byId(id), byId(`${id}-readout`)];
  const show = (): void => {
    const { x, y } = canvas.dataset;
    readout.textContent = (canvas.matches(':hover') ? describe(Number(x), Number(y)) : undefined) ?? legend;
  };
  canvas.onpointermove = canvas.onpointerleave = ({ offsetX, offsetY }) => {
    Object.assign(canvas.dataset, { x: offsetX, y: offsetY });
    show();
  };
  show();
}
