import { InputError, quote } from '../../kernels/errors.js';
import type { Source } from '../source.js';
import { amountOf, type Traffic } from '../traffic-file.js';
import { Flows } from './flows.js';
import { addDemand, sndlibMeta } from './sndlib-native.js';
import { unitOf } from './units.js';
import { elementsOf, type Element } from './xml-elements.js';

/** One kind of XML file. */
interface Dialect {
  /** Given each element as it closes. */
  take(element: Element, parent: Element): void;
  finish(): Traffic;
}

const DIALECTS = new Map([
  ['TrafficMatrixFile', totem],
  ['network', sndlib],
]);

/** TOTEM or SNDlib, by the root element. */
export function readXml(source: Source): Traffic {
  let dialect: Dialect | undefined;
  const chooseDialect = (root: string): void => {
    dialect = DIALECTS.get(root)?.();
    if (!dialect)
      throw new InputError(
        `its root is ${quote(root)}; of XML, TOTEM's TrafficMatrixFile and SNDlib's network are read`,
      );
  };
  for (const [element, parent] of elementsOf(source, chooseDialect))
    dialect?.take({ ...element, text: element.text.trim() }, parent);
  if (!dialect) throw new InputError('it holds no matrix');
  return dialect.finish();
}

function idOf({ name, attributes, where }: Element): string {
  const id = attributes.id?.trim();
  if (!id) throw new InputError(`${where}: this ${name} has no id`);
  return id;
}

/** The ids come in any order, so they are sorted. A source with no traffic is still a port. */
function totem(): Dialect {
  const flows = new Flows();
  let unit: string | undefined;
  let intervalSeconds: number | undefined;
  let isInsideDomain = false;
  return {
    take(element, parent) {
      const { name, attributes, text, where } = element;
      if (name === 'unit' && (attributes.type ?? 'bandwidth') === 'bandwidth')
        unit = unitOf(attributes.value ?? '') ?? attributes.value;
      if (name === 'duration') intervalSeconds = Number(text) || undefined;
      if (name === 'src' && parent.name === 'IntraTM') flows.addPort(idOf(element));
      if (name === 'dst' && parent.name === 'src')
        flows.add(idOf(parent), idOf(element), amountOf(text || '0', where));
      if (name === 'InterTM' || (name === 'IntraTM' && isInsideDomain))
        throw new InputError(`${where}: only one IntraTM is read from a file, and no InterTM`);
      isInsideDomain ||= name === 'IntraTM';
    },
    finish: () => ({ ...flows.sorted('totem'), unit, intervalSeconds }),
  };
}

/** Ports are in the order of the nodes. */
function sndlib(): Dialect {
  const flows = new Flows();
  const meta = new Map<string, string>();
  const demand = new Map<string, string>();
  const PARTS = ['source', 'target', 'demandValue'];
  return {
    take(element, parent) {
      const { name, text, where } = element;
      if (parent.name === 'meta' && (name === 'unit' || name === 'granularity')) meta.set(name, text);
      if (parent.name === 'nodes' && name === 'node') flows.addPort(idOf(element));
      if (parent.name === 'demand' && PARTS.includes(name)) demand.set(name, text);
      if (parent.name !== 'demands' || name !== 'demand') return;
      const missing = PARTS.find((part) => !demand.has(part));
      if (missing) throw new InputError(`${where}: this demand has no ${missing}`);
      addDemand(
        flows,
        PARTS.map((part) => demand.get(part) ?? ''),
        where,
      );
      demand.clear();
    },
    finish: () => ({
      ...flows.inOrderGiven('sndlib-xml'),
      ...sndlibMeta(meta.get('unit'), meta.get('granularity')),
    }),
  };
}
