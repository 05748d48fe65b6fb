import sax from 'sax';
import { InputError, quote } from '../../kernels/errors.js';
import { textPieces } from '../lines.js';
import { limited, type Source } from '../source.js';
import { amountOf, type Traffic } from '../traffic-file.js';
import { Flows } from './flows.js';
import { addDemand, sndlibMeta } from './sndlib-native.js';

interface Element {
  /** With no namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly where: string;
  text: string;
}

/** One kind of XML file. */
interface Dialect {
  /** Given each element as it closes. */
  take(element: Element, parent: Element): void;
  finish(): Traffic;
}

const MOST_XML_BYTES = 2 ** 28;
const MOST_NESTING = 32;
const MOST_TEXT = 4096;

const DIALECTS = new Map([
  ['TrafficMatrixFile', totem],
  ['network', sndlib],
]);

/** TOTEM or SNDlib, by the root element. No entity is expanded but XML's own, and nothing is fetched. */
export function readXml(source: Source): Traffic {
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  const open: Element[] = [];
  let dialect: Dialect | undefined;
  const here = (): string => `line ${parser.line + 1}`;
  parser.onerror = ({ message }) => {
    throw new InputError(`${here()}: it is not valid XML: ${message.split('\n')[0]}`);
  };
  parser.ondoctype = (doctype) => {
    if (doctype.includes('<!ENTITY')) throw new InputError('it declares XML entities, and the limit is none');
  };
  parser.onopentag = (tag) => {
    const name = tag.name.replace(/^.*:/, '');
    if (dialect && open.length === 0)
      throw new InputError(`${here()}: a second document begins; keep one to a file`);
    dialect ??= DIALECTS.get(name)?.();
    if (!dialect)
      throw new InputError(
        `its root is ${quote(name)}; of XML, TOTEM's TrafficMatrixFile and SNDlib's network are read`,
      );
    if (open.push({ name, attributes: (tag as sax.Tag).attributes, where: here(), text: '' }) > MOST_NESTING)
      throw new InputError(`it is nested deeper than the limit of ${MOST_NESTING}`);
  };
  parser.ontext = parser.oncdata = (text) => {
    const element = open.at(-1);
    if (element && element.text.length < MOST_TEXT)
      element.text += element.text === '' ? text.trimStart() : text;
  };
  parser.onclosetag = () => {
    const [element, parent] = [open.pop(), open.at(-1)];
    if (element && parent) dialect?.take({ ...element, text: element.text.trim() }, parent);
  };
  for (const piece of textPieces(limited(source, MOST_XML_BYTES, 'XML'))) parser.write(piece);
  parser.close();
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
        unit = attributes.value?.replace(/^[mg]/, (prefix) => prefix.toUpperCase());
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
