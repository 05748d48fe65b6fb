import { InputError, quote } from '../../kernels/errors.js';
import { linesOf, wordsOf } from '../lines.js';
import type { Source } from '../source.js';
import { amountOf, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import { Flows } from './flows.js';

export function looksLikeHtsim(start: string): boolean {
  return /^Nodes[ \t]+\d+\s*$/im.test(start) && /^Connections[ \t]+\d+\s*$/im.test(start);
}

/** A connection matrix of the htsim simulator. The sizes of a pair's connections add up, whenever they start. */
export function readHtsim(source: Source, options: ReadOptions): Traffic {
  const flows = new Flows();
  const stated = new Map<string, number>();
  let count = 0;
  for (const { number, text } of linesOf(source)) {
    const words = wordsOf(text.replace(/#.*/, '').replace(/ ?-> ?/, '->'));
    const [keyword, where] = [words[0].toLowerCase(), `line ${number}`];
    if (keyword === 'nodes' || keyword === 'connections')
      stated.set(keyword, amountOf(words[1] ?? '', where));
    if (/^(nodes|connections|triggers?|failures?|)$/.test(keyword)) continue;
    const ends = /^(\d+)->(\d+)$/.exec(keyword)?.slice(1).map(Number);
    if (!ends) throw new InputError(`${where}: expected a connection such as 0->3, not ${quote(words[0])}`);
    const nodes = requirePorts(stated.get('nodes') ?? 0);
    if (Math.max(...ends) >= nodes)
      throw new InputError(`${where}: its nodes are numbered from 0 to ${nodes - 1}`);
    const size = words.includes('size') ? amountOf(words[words.indexOf('size') + 1] ?? '', where) : 0;
    if (size === 0)
      throw new InputError(
        `${where}: this connection has no size, so it would send without end; give it one`,
      );
    flows.add(String(ends[0]), String(ends[1]), size);
    count++;
  }
  if (count !== stated.get('connections'))
    throw new InputError(`it promises ${stated.get('connections') ?? 0} connections, but ${count} follow`);
  return {
    ...flows.asList('htsim', { ports: options.ports ?? stated.get('nodes'), firstPort: 0 }),
    unit: 'B',
  };
}
