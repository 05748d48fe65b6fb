// Writes the `generated` folders: the WebAssembly kernels and the protocol's static code.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import asc from 'assemblyscript/asc';
import { pbjs } from 'protobufjs-cli';

async function compileKernel(file) {
  const options = [
    '-O3',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--uncheckedBehavior',
    'always',
    '--use',
    'abort=',
  ];
  let binary;
  const { error, stderr } = await asc.main(
    [`src/kernels/wasm/${file}`, '--outFile', 'kernel.wasm', ...options],
    {
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(stderr.toString());
  const name = file.replace('.ts', '_wasm').replaceAll('-', '_').toUpperCase();
  return `export const ${name}: Uint8Array = new Uint8Array([${binary.join(',')}]);\n`;
}

export async function generateKernels() {
  let source = '';
  for (const file of readdirSync('src/kernels/wasm')) source += await compileKernel(file);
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
