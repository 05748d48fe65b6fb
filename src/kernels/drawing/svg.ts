type Attributes = Record<string, string | number>;

export const INK = '#1d2430';
export const FAINT = '#6b7585';

export function escapeXml(text: string): string {
  return text
    .replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

/** `children` must be markup already. */
export function element(name: string, attributes: Attributes, children = ''): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escapeXml(value)}"`,
  );
  return `<${name}${list.join('')}${children === '' ? '/>' : `>${children}</${name}>`}`;
}

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element('text', { x, y, fill: INK, ...attributes }, escapeXml(content));
}

export function rect(
  x: number,
  y: number,
  width: number,
  height: number,
  attributes: Attributes,
  hint?: string,
): string {
  return element(
    'rect',
    { x, y, width, height, ...attributes },
    hint && element('title', {}, escapeXml(hint)),
  );
}

export function svgDocument(width: number, height: number, parts: readonly string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
  };
  const body = ['', rect(0, 0, width, height, { fill: '#fff' }), ...parts, ''].join('\n');
  return `${element('svg', { ...attributes, 'font-family': 'sans-serif', 'font-size': 12 }, body)}\n`;
}

/** Round values from 0 to `most`, a handful of them. */
export function linearTicks(most: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most / 8)));
  const step = power * ([1, 2, 5].find((factor) => most / (power * factor) <= 10) ?? 10);
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
}

export function grouped(value: number): string {
  return value.toLocaleString('en-US');
}

/** A plot's numbers along the bottom, from 0 to the last, and its name up the side. */
export function axisLabels([left, top, width, height]: number[], xTicks: number[], yLabel: string): string[] {
  const style = { 'text-anchor': 'middle', fill: FAINT };
  const xOf = (x: number): number => left + (width * x) / xTicks[xTicks.length - 1];
  return [
    ...xTicks.map((x) => text(xOf(x), top + height + 17, String(x), style)),
    text(0, 0, yLabel, { ...style, transform: `translate(20 ${top + height / 2}) rotate(-90)` }),
  ];
}
