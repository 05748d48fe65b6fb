import { byId, create, sized } from './dom.js';
import type { Port, Ports } from './payloads.js';
import { portName } from './port-names.js';

const MEASURES: { key: keyof Port; title: string; unit: string; leastScale: number; fill: string }[] = [
  { key: 'utilisationPercent', title: 'Utilisation', unit: '%', leastScale: 100, fill: 'fill' },
  { key: 'lossPercent', title: 'Loss', unit: '%', leastScale: 1, fill: 'fill bad' },
  { key: 'backlogMilliseconds', title: 'Backlog', unit: ' ms', leastScale: 0.001, fill: 'fill' },
];

/** A bar for each input and each output, in each measure. */
export function showPorts({ inputs, outputs }: Ports): void {
  byId('ports').hidden = false;
  const charts = MEASURES.map(({ key, title, unit, leastScale, fill }) => {
    const most = Math.max(...[...inputs, ...outputs].map((port) => port[key]));
    const text = (value: number): string => `${Number(value.toPrecision(3))}${unit}`;
    const rows = Object.entries({ in: inputs, out: outputs }).flatMap(([side, ports]) => {
      const bars = ports.map((port, index) => {
        const bar = create('div', 'track', sized(fill, 'height', port[key] / Math.max(leastScale, most)));
        bar.title = `${side}put ${portName(index)}: ${text(port[key])}`;
        return bar;
      });
      return [create('span', 'faint', side), create('div', 'bars', ...bars)];
    });
    return create(
      'div',
      '',
      create('p', '', `${title} `, create('span', 'faint', `at most ${text(most)}`)),
      ...rows,
    );
  });
  byId('port-bars').replaceChildren(...charts);
}
