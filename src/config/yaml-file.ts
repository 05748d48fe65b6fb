import { Document, isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser, visit } from 'yaml';
import { InputError, messageOf } from '../kernels/errors.js';

export interface YamlFile {
  readonly data: unknown;
  /** The line of a key, or of the nearest mapping that should have held it. */
  lineOf(path: readonly PropertyKey[]): number;
}

const MOST_ALIASES = 100;
const MOST_NESTING = 64;

/** JSON is YAML too. Errors start with `name` and the line. */
export function parseYaml(name: string, text: string): YamlFile {
  requireShallow(name, text);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'silent' });
  const error = document.errors.at(0);
  if (error)
    throw new InputError(`${name}:${lineAt(error.pos[0])}: not valid YAML: ${error.message.split('\n')[0]}`);
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (cause) {
    throw new InputError(`${name}: ${messageOf(cause)}`);
  }

  function lineOf(path: readonly PropertyKey[]): number {
    let node: unknown = document.contents;
    let offset = document.contents?.range[0] ?? 0;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
        : undefined;
      if (pair && isScalar(pair.key)) offset = pair.key.range?.[0] ?? offset;
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    }
    return lineAt(offset);
  }
  return { data, lineOf };
}

/** The composer recurses, so this walks the tokens first and stops at the first that is too deep. */
function requireShallow(name: string, text: string): void {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > MOST_NESTING + 2)
      throw new InputError(`${name}: it is nested deeper than the limit of ${MOST_NESTING}`);
  }
}

/** Lists of plain values stay on one line, so that a matrix looks like one. */
export function toYaml(value: unknown, lineWidth = 0): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_key, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth, flowCollectionPadding: false }).trimEnd();
}
