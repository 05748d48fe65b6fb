// Installs and builds whatever is missing or out of date. Needs nothing but Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

function filesIn(path) {
  if (!statSync(path).isDirectory()) return path.endsWith('.test.ts') ? [] : [path];
  return readdirSync(path).flatMap((name) => (name === 'generated' ? [] : filesIn(join(path, name))));
}

function refresh(label, stamp, inputs, command, args) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(`${label}...`);
  const { status } = spawnSync(command, args, { stdio: ['ignore', process.stderr, 'inherit'] });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, digest);
}

refresh('Installing', 'node_modules/.heddle-stamp', ['package-lock.json'], 'npm', [
  'ci',
  '--include=dev',
  '--ignore-scripts',
  '--no-audit',
  '--no-fund',
]);
const sources = [
  'package-lock.json',
  'tsconfig.json',
  'scripts',
  'src',
  'hil-tests',
  'firmware-bridge/heddle.proto',
  'firmware-bridge/registers.yaml',
];
refresh('Building', 'dist/.heddle-stamp', sources, process.execPath, ['scripts/build.js']);
