import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { followManual } from '../support/manual.js';
import { scratchFile, startProgram } from '../support/processes.js';

const PROGRAM = `import { createPlanner, type Schedule } from 'heddle';

const schedule: Schedule = createPlanner({ ports: 2, reconfigSlots: 2 }).plan([[0, 5], [5, 0]]);
// @ts-expect-error The types are real ones, and not any.
export const wrong = () => createPlanner({ ports: '2' });
console.log(schedule.makespan);
`;

async function run(cwd, command, ...args) {
  // npm passes its settings on through the environment, and this project's must not reach the other.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
    ),
  );
  const { status, stdout, stderr } = await startProgram(command, args, { cwd, env }).ended;
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A repository of the working tree as it is, so that nothing built comes along. */
async function freshRepository() {
  const folder = scratchFile('heddle');
  cpSync('.', folder, {
    recursive: true,
    filter: (path) => !/^(\.git|node_modules|dist|build)$/.test(relative('.', path)),
  });
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '--all');
  await run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '--quiet',
    '-m',
    'All',
  );
  await run(folder, 'git', 'clean', '-dfxq');
  return folder;
}

async function packed(repository) {
  symlinkSync(resolve('node_modules'), join(repository, 'node_modules'));
  await run(repository, 'npm', 'pack', '--pack-destination', '..');
  return join(
    dirname(repository),
    readdirSync(dirname(repository)).find((name) => name.endsWith('.tgz')),
  );
}

async function installAndUse(source, tryManual) {
  const folder = scratchFile('empty');
  mkdirSync(folder);
  await run(folder, 'npm', 'install', '--prefix', '.', '--prefer-offline', '--no-audit', '--no-fund', source);
  const heddle = join(folder, 'node_modules/.bin/heddle');
  await tryManual?.(folder);
  const stats = JSON.parse(
    await run(folder, heddle, ...'demo --duration 5s --mqtt-port 0 --http-port 0 --json'.split(' ')),
  );
  expect(stats).toMatchObject({ violations: 0, linkUp: true });
  expect(stats.cellsDelivered).toBeGreaterThan(0);
  expect(existsSync(join(folder, 'node_modules/heddle/deploy/heddle@.service'))).toBe(true);

  writeFileSync(join(folder, 'use.mts'), PROGRAM);
  await run(
    folder,
    resolve('node_modules/.bin/tsc'),
    ...'--strict --module nodenext --target es2022 use.mts'.split(' '),
  );
  expect(await run(folder, process.execPath, 'use.mjs')).toBe('7\n');
}

test(
  'from a tarball the tutorial and the examples run; from it and from a git URL, the demo runs and a TypeScript program uses the library',
  { timeout: 600_000 },
  async () => {
    const repository = await freshRepository();
    await Promise.all([
      packed(repository).then((tarball) => installAndUse(tarball, followManual)),
      installAndUse(`git+file://${repository}`),
    ]);
  },
);
