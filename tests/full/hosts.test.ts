import { expect, test } from 'vitest';
import { HEDDLE, scratchFile, startProgram } from '../support/processes.js';
import { findingsOf, smallConfig, smallRig } from '../support/small-rig.js';

/** Starts Heddle after a script, which its child processes run too. */
function heddleAfter(script, ...args) {
  const env = { ...process.env, NODE_OPTIONS: `--require ${scratchFile('before.cjs', script)}` };
  return startProgram(process.execPath, [HEDDLE, ...args], { env });
}

/** A script after which the native binaries whose paths match do not load. */
const withoutBinaries = (pattern) => `const { dlopen } = process;
  process.dlopen = (module, path, ...rest) => {
    if (${pattern}.test(path)) throw new Error('no binary for this system');
    return dlopen(module, path, ...rest);
  };`;
const NO_BINARIES = withoutBinaries(/./);

test('a Node that is too old is told so in one line', async () => {
  const old = `Object.defineProperty(process.versions, 'node', { value: '22.5.1' })`;
  expect(await heddleAfter(old, 'demo').ended).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^heddle: Node 22.5.1 is too old; .*\n$/),
  });
});

// V8 has no WebAssembly SIMD on an x86 processor without SSE 4.1.
test.runIf(process.arch === 'x64')('without WebAssembly SIMD the loop gives the same figures', async () => {
  const node = (...args) => startProgram(process.execPath, args).ended;
  const check = `import { ASSIGNMENT_WASM as builds } from './dist/kernels/generated/wasm.js';
    console.log(builds.map((build) => WebAssembly.validate(build)).join());`;
  expect((await node('--no-enable-sse4-1', '--input-type=module', '-e', check)).stdout).toBe('false,true\n');
  const simulate = [HEDDLE, ...'simulate board-configs/circuit-16.yaml --frames 60 --json'.split(' ')];
  const [wide, narrow] = await Promise.all([node(...simulate), node('--no-enable-sse4-1', ...simulate)]);
  expect(narrow).toEqual(wide);
  expect(JSON.parse(narrow.stdout).cellsDelivered).toBeGreaterThan(0);
});

test('with no native binary at all, demo goes over TCP and logs only JSON, and a pty is refused in one line', async () => {
  const { config, driving } = await smallConfig('pty');
  expect(await heddleAfter(NO_BINARIES, 'emulate', '--config', config).ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^heddle: the emulator cannot make a pty here.*tcp:\/\/.*\n$/),
  });
  await heddleAfter(NO_BINARIES, 'emulate', '--config', config, '--link', 'tcp://127.0.0.1:0').printed(
    /Emulating/,
  );
  const demo = heddleAfter(NO_BINARIES, 'demo', '--config', config);
  await demo.printed(/board\s+tcp:/);
  await driving();
  expect((await demo.stop()).stderr).toMatch(/^({.*}\n)+$/);
});

test('without koffi a serial link works, and without serialport it says why not', async () => {
  const { config } = await smallRig('pty');
  const doctorWithout = (pattern) =>
    findingsOf(heddleAfter(withoutBinaries(pattern), 'doctor', '--json', '--config', config));
  expect(await doctorWithout(/koffi/)).toMatchObject({
    port: { result: 'warning', detail: expect.stringContaining('cannot be kept from opening') },
    board: { result: 'ok' },
  });
  expect((await doctorWithout(/serialport/)).board).toMatchObject({
    result: 'failed',
    detail: expect.stringContaining('needs the serialport package'),
  });
});
