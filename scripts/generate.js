// Writes the `generated` folders: the WebAssembly kernels and the protocol's static code.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import asc from 'assemblyscript/asc';
import { pbjs } from 'protobufjs-cli';

const KERNEL_OPTIONS = '-O3 --runtime stub --uncheckedBehavior always --use abort='.split(' ');

/** `lanes` is simd or scalar, the file of wasm/lanes/ that the kernel gets. Returns an expression for the bytes. */
async function compileKernel(file, lanes) {
  const feature = [lanes === 'simd' ? '--enable' : '--disable', 'simd'];
  let binary;
  const { error, stderr } = await asc.main(
    [`src/kernels/wasm/${file}`, '--outFile', 'kernel.wasm', ...KERNEL_OPTIONS, ...feature],
    {
      readFile(name, folder) {
        const path = resolve(folder, name.replace('lanes/simd', `lanes/${lanes}`));
        return existsSync(path) ? readFileSync(path, 'utf8') : null;
      },
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(stderr.toString());
  return `new Uint8Array([${binary.join(',')}])`;
}

export async function generateKernels() {
  let source = '';
  for (const file of readdirSync('src/kernels/wasm').filter((name) => name.endsWith('.ts'))) {
    const name = file.replace('.ts', '_wasm').replaceAll('-', '_').toUpperCase();
    const hasLanes = readFileSync(`src/kernels/wasm/${file}`, 'utf8').includes('lanes/simd');
    const builds = [];
    for (const lanes of hasLanes ? ['simd', 'scalar'] : ['scalar'])
      builds.push(await compileKernel(file, lanes));
    source += `export const ${name}: readonly Uint8Array[] = [${builds.join(', ')}];\n`;
  }
  mkdirSync('src/kernels/generated', { recursive: true });
  writeFileSync('src/kernels/generated/wasm.ts', source);
}

export async function generateProtocol() {
  mkdirSync('src/protocol/generated', { recursive: true });
  const unused = ['create', 'verify', 'convert', 'delimited', 'typeurl', 'service'].map(
    (part) => `--no-${part}`,
  );
  const output = [
    '--target',
    'static-module',
    '--wrap',
    'esm',
    '--dts',
    '--out',
    'src/protocol/generated/heddle.js',
  ];
  await promisify(pbjs.main)([...output, ...unused, 'firmware-bridge/heddle.proto']);
}
