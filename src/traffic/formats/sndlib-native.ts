import { InputError, quote } from '../../kernels/errors.js';
import { linesOf } from '../lines.js';
import type { Source } from '../source.js';
import { amountOf, type Traffic } from '../traffic-file.js';
import { Flows } from './flows.js';
import { unitOf } from './units.js';

const SECONDS: Record<string, number | undefined> = {
  s: 1,
  sec: 1,
  min: 60,
  h: 3600,
  hour: 3600,
  day: 86_400,
};

/** What the META of either of SNDlib's formats says. */
export function sndlibMeta(unit = '', granularity = ''): Pick<Traffic, 'unit' | 'intervalSeconds'> {
  const [, count, name = ''] =
    /^(\d+) ?(s|sec|min|h|hour|day)(?:ond|ute)?s?$/.exec(granularity.toLowerCase()) ?? [];
  return {
    unit: unitOf(unit.replace(/PERSEC/i, ' per sec')) ?? (unit || undefined),
    intervalSeconds: Number(count) * (SECONDS[name] ?? NaN) || undefined,
  };
}

export function addDemand(flows: Flows, [source, target, value]: readonly string[], where: string): void {
  const stranger = [source, target].find((name) => !flows.has(name));
  if (stranger !== undefined) throw new InputError(`${where}: ${quote(stranger)} is not among the nodes`);
  flows.add(source, target, amountOf(value, where));
}

/** Ports are in the order of NODES. A demand goes one way only. */
export function readSndlibNative(source: Source): Traffic {
  const flows = new Flows();
  const meta: Record<string, string | undefined> = {};
  let [section, depth] = ['', 0];
  for (const { number, text } of linesOf(source)) {
    const words: string[] = text.replace(/#.*|^\s*\?.*/, '').match(/[()]|[^\s()]+/g) ?? [];
    const where = `line ${number}`;
    if (words.length === 0) continue;
    if (depth === 0) {
      if (words[1] !== '(' || words.length > (words[2] === ')' ? 3 : 2))
        throw new InputError(`${where}: expected a section, such as "DEMANDS (", on a line of its own`);
      section = words[0].toUpperCase();
    } else if (depth === 1 && words[0] !== ')') {
      if (section === 'NODES') flows.addPort(words[0]);
      if (section === 'META' && /^(unit|granularity)$/.test(words[0])) meta[words[0]] = words[2];
      if (section === 'DEMANDS') {
        if (words[1] !== '(' || words[4] !== ')' || words.length < 7)
          throw new InputError(`${where}: expected an id, ( source target ), a routing unit and a value`);
        addDemand(flows, [words[2], words[3], words[6]], where);
      }
    }
    for (const word of words) depth += Number(word === '(') - Number(word === ')');
    if (depth < 0) throw new InputError(`${where}: a bracket closes that was not opened`);
  }
  if (depth > 0) throw new InputError(`it is cut short, inside ${quote(section)}`);
  return { ...flows.inOrderGiven('sndlib-native'), ...sndlibMeta(meta.unit, meta.granularity) };
}
