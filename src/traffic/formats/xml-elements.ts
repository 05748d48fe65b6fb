import sax from 'sax';
import { InputError } from '../../kernels/errors.js';
import { textPieces } from '../lines.js';
import { limited, type Source } from '../source.js';

export interface Element {
  /** With no namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly where: string;
  text: string;
}

const MOST_XML_BYTES = 2 ** 28;
const MOST_NESTING = 32;
const MOST_TEXT = 4096;

/** Each element below the root as it closes, with its parent. No entity is expanded but XML's own, and nothing is fetched. */
export function* elementsOf(source: Source, onRoot?: (name: string) => void): Generator<[Element, Element]> {
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  const open: Element[] = [];
  const closed: [Element, Element][] = [];
  let hasRoot = false;
  const here = (): string => `line ${parser.line + 1}`;
  parser.onerror = ({ message }) => {
    throw new InputError(`${here()}: it is not valid XML: ${message.split('\n')[0]}`);
  };
  parser.ondoctype = (doctype) => {
    if (doctype.includes('<!ENTITY')) throw new InputError('it declares XML entities, and the limit is none');
  };
  parser.onopentag = (tag) => {
    const name = tag.name.slice(tag.name.lastIndexOf(':') + 1);
    if (open.length === 0) {
      if (hasRoot) throw new InputError(`${here()}: a second document begins; keep one to a file`);
      hasRoot = true;
      onRoot?.(name);
    }
    if (open.push({ name, attributes: (tag as sax.Tag).attributes, where: here(), text: '' }) > MOST_NESTING)
      throw new InputError(`it is nested deeper than the limit of ${MOST_NESTING}`);
  };
  parser.ontext = parser.oncdata = (text) => {
    const element = open.at(-1);
    if (element && element.text.length < MOST_TEXT)
      element.text += element.text === '' && !element.attributes['xml:space'] ? text.trimStart() : text;
  };
  parser.onclosetag = () => {
    const [element, parent] = [open.pop(), open.at(-1)];
    if (element && parent) closed.push([element, parent]);
  };
  for (const piece of textPieces(limited(source, MOST_XML_BYTES, 'XML'))) {
    parser.write(piece);
    yield* closed.splice(0);
  }
  parser.close();
}
