import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, startProgram } from '../support/processes.js';

// Each is an import of a type alone, from the first file to the second, and the rule that it breaks.
const IMPORTS = [
  ['kernels/a', 'traffic/b', 'layer-kernels'],
  ['contract/a', 'families/wdm/b', 'layer-contract'],
  ['contract/c', 'machines/b', 'layer-contract'],
  ['machines/a', 'families/wdm/b', 'layer-machines'],
  ['families/wdm/a', 'protocol/b', 'layer-families'],
  ['families/crossbar/a', 'families/load-balanced/b', 'families-stand-apart'],
  ['families/multistage/a', 'families/tree/b', 'families-stand-apart'],
  ['families/toy/a', 'families/index', 'families-stand-apart'],
  ['config/a', 'families/wdm/b', 'families-only-through-their-list'],
  ['protocol/a', 'families/wdm/b', 'families-only-through-their-list'],
  ['emulator/a', 'controller/b', 'layer-emulator'],
  ['families/tree/a', 'families/multistage/b', undefined],
  ['config/c', 'families/index', undefined],
];

test('the import rules catch a planted fault of each kind', async () => {
  const cwd = scratchFile('heddle');
  const write = (name, text) => {
    mkdirSync(dirname(join(cwd, 'src', name)), { recursive: true });
    writeFileSync(join(cwd, 'src', `${name}.ts`), text);
  };
  for (const [from, to] of IMPORTS) {
    write(to, 'export type Thing = 1;');
    write(
      from,
      `import type { Thing } from './${relative(dirname(from), to)}.js';\nexport type Same = Thing;`,
    );
  }
  write('machines/c', "import 'node:fs';");
  write('families/wdm/policy', 'export const one = 1;');
  write('families/wdm/checker', "export { one } from './policy.js';");
  cpSync('.dependency-cruiser.cjs', join(cwd, '.dependency-cruiser.cjs'));
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const { stdout, status } = await startProgram(resolve('node_modules/.bin/depcruise'), ['src'], {
    cwd,
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: '0' },
  }).ended;
  const found = [...stdout.matchAll(/error ([\w-]+): src\/(\S+)\.ts/g)].map(
    ([, rule, from]) => `${from} ${rule}`,
  );
  const wanted = IMPORTS.flatMap(([from, , rule]) => (rule ? `${from} ${rule}` : []));
  expect(found.sort()).toEqual(
    [...wanted, 'machines/c pure-layers-do-no-io', 'families/wdm/checker checkers-share-no-code'].sort(),
  );
  expect(status).not.toBe(0);
});
