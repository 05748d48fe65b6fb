// Writes src/families/generated from the list of families.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';

const FOLDER = 'src/families/generated';

export function generateFamilies() {
  const names = parse(readFileSync('src/families/list.yaml', 'utf8'));
  const each = (line) => names.map(line).join('');
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(
    `${FOLDER}/list.ts`,
    each((name, index) => `import { FAMILY as family${index} } from '../${name}/family.js';\n`) +
      `export const LIST = [${each((_, index) => `family${index}, `)}];\n`,
  );
  writeFileSync(
    `${FOLDER}/catalogues.ts`,
    each((name, index) => `import * as catalogue${index} from '../${name}/catalogue.js';\n`) +
      `export const CATALOGUES = { ${each((name, index) => `'${name}': catalogue${index}, `)}};\n`,
  );
  writeFileSync(`${FOLDER}/owners.ts`, 'export const OWNERS = new Map<string, string>();\n');
}

/** Notes each system's family, so that a command need load no other. Only the compiled catalogues can say. */
export async function indexSystems() {
  const { listSystems } = await import(pathToFileURL(resolve('dist/families/library.js')));
  const owners = listSystems().flatMap(({ id, aliases, family }) =>
    [id, ...aliases].map((name) => [name, family]),
  );
  writeFileSync(
    'dist/families/generated/owners.js',
    `export const OWNERS = new Map(${JSON.stringify(owners)});\n`,
  );
}
