// Generates code, compiles, and copies what the compiler does not.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { generateFamilies, indexSystems } from './families.js';
import { generateKernels, generateProtocol } from './generate.js';
import { generateRegisters } from './registers.js';

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
await generateKernels();
await generateProtocol();
generateRegisters();
generateFamilies();
for (const project of ['.', 'src/dashboard/page', 'hil-tests']) {
  execFileSync(process.execPath, [compiler, '-p', project], { stdio: ['ignore', process.stderr, 'inherit'] });
}
for (const path of ['protocol/generated', 'dashboard/page/index.html', 'dashboard/page/style.css']) {
  cpSync(`src/${path}`, `dist/${path}`, { recursive: true });
}
await indexSystems();
chmodSync('dist/cli/main.js', 0o755);
