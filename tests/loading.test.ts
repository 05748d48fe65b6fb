import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HEDDLE, scratchFile, startProgram } from './support/processes.js';
import { startRig } from './support/rig.js';

/** Node's options for noting every module that is imported, and a way to read the notes. */
function noteImports() {
  const notes = scratchFile('imports', '');
  const hooks = scratchFile(
    'hooks.mjs',
    `import { appendFileSync } from 'node:fs';
    export const load = (url, context, next) =>
      (appendFileSync(${JSON.stringify(notes)}, url + '\\n'), next(url, context));`,
  );
  const start = scratchFile(
    'start.mjs',
    `import { register } from 'node:module'; register('file://${hooks}');`,
  );
  const matching = (pattern) =>
    [...new Set([...readFileSync(notes, 'utf8').matchAll(pattern)].map(([, name]) => name))].sort();
  return { options: ['--import', start], matching };
}

const FAMILY_CODE = /families\/([\w-]+)\/(?:\w+\/)?(?:driver|catalogue|machines|question)\.js/g;

test.each([
  ['--help', /(families|node_modules\/[\w-]+)/g, ['node_modules/commander']],
  ['solve foff examples/load-balanced/foff.yaml', FAMILY_CODE, ['load-balanced']],
  ['size router --groups 4 --cards-per-group 4', FAMILY_CODE, ['load-balanced']],
  ['simulate board-configs/crossbar-islip.yaml --frames 5', FAMILY_CODE, ['crossbar']],
  ['simulate board-configs/line-cards.yaml --frames 5', FAMILY_CODE, ['buffer', 'circuit']],
])('heddle %s loads only what it needs', async (line, pattern, wanted) => {
  const { options, matching } = noteImports();
  const { status, stderr } = await startProgram(process.execPath, [...options, HEDDLE, ...line.split(' ')])
    .ended;
  expect(status, stderr).toBe(0);
  expect(matching(pattern)).toEqual(wanted);
});

test('a daemon with no board section loads the families that the board announces', async () => {
  const { options, matching } = noteImports();
  const rig = await startRig(
    {
      name: 'demo',
      'board.fabric': { kind: 'cst', steps: 64 },
      'emulator.bankSize': '64KiB',
      'board.frame': '200ms',
    },
    'fabric-benes.yaml',
  );
  rig.rewrite({ board: undefined, control: undefined });
  rig.run({ NODE_OPTIONS: options.join(' ') });
  expect(await (await rig.watch()).programs(2)).toMatchObject({ violations: 0 });
  expect(matching(FAMILY_CODE)).toEqual(['circuit', 'multistage']);
});
