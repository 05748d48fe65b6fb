import { expect, test, vi } from 'vitest';
import { ASSIGNMENT_WASM, EXPECTED_CELLS_WASM, QUEUE_FORECAST_WASM } from './generated/wasm.js';
import { Random } from './random.js';
import { tableLength, wasmModule, withRoom } from './wasm-module.js';

/** `work` fills a kernel's memory from a seed, runs it, and gives the results. Both builds must give the same bytes. */
function expectSameBytes(builds, work) {
  expect(builds).toHaveLength(2);
  const [simd, scalar] = builds.map((build) => wasmModule([build]));
  for (let seed = 1; seed <= 60; seed++) {
    const [wide, narrow] = [simd, scalar].map((instantiate) => {
      const results = work(instantiate(), new Random(seed), 1 + (seed % 19));
      return Buffer.from(results.buffer, results.byteOffset, results.byteLength);
    });
    expect(wide.equals(narrow), `seed ${seed}`).toBe(true);
  }
}

/** A third of the values are 0, as those of empty queues are. */
function randomTables(kernel, random, count, length) {
  const address = kernel.tablesAddress();
  const tables = new Float32Array(withRoom(kernel, address + 4 * count * length), address, count * length);
  return (tables.set(tables.map(() => random.below(3) * random.unit() * 10 ** random.below(5))), tables);
}

test('without SIMD, assignment finds the same matching, ties and tolerance included', () => {
  expectSameBytes(ASSIGNMENT_WASM, (kernel, random, size) => {
    const [address, count] = [kernel.weightsAddress(), size * 4 * Math.ceil(size / 4)];
    const buffer = withRoom(kernel, address + 4 * count);
    const most = [3, 2 ** 17][random.below(2)];
    const weights = new Int32Array(buffer, address, count);
    weights.set(weights.map(() => random.below(most)));
    const hints = new Int32Array(buffer, kernel.hintsAddress(), size);
    hints.set(hints.map(() => random.below(most)));
    kernel.solve(size, random.below(2) * random.below(most / 3));
    return new Int32Array(buffer, kernel.columnsAddress(), size);
  });
});

test('without SIMD, forecasts are the same to the bit', () => {
  expectSameBytes(QUEUE_FORECAST_WASM, (kernel, random, ports) => {
    const length = tableLength(ports * ports);
    const tables = randomTables(kernel, random, 8, length);
    for (let frame = 0; frame < 3; frame++) kernel.pass(4 * length, 5000);
    return tables;
  });
});

test('without SIMD, the worth of slots is the same to the bit', () => {
  expectSameBytes(EXPECTED_CELLS_WASM, (kernel, random, ports) => {
    const length = tableLength(ports * ports);
    const tables = randomTables(kernel, random, 14, length).fill(0, 8 * length);
    const outputs = new Int32Array(tables.buffer, tables.byteOffset + 4 * 13 * length, ports);
    const changes = [];
    for (let round = 0; round < 3; round++) {
      random.permutation(outputs)[random.below(ports + 1)] = -1;
      kernel.addAlong(4 * length, ports, 20 + random.below(500), random.below(20));
      changes.push(...new Uint32Array(tables.buffer, kernel.changesAddress(), 4));
      kernel.weigh(4 * length, random.below(500), 2 ** 17);
    }
    return Uint32Array.from([
      ...changes,
      ...new Uint32Array(tables.buffer, tables.byteOffset, tables.length),
    ]);
  });
});

test('the first build that this processor can run is taken, and with none the error is plain', () => {
  const unsupported = Uint8Array.of(1, 2, 3);
  expect(wasmModule([unsupported, ASSIGNMENT_WASM[1]])().solve).toBeTypeOf('function');
  vi.spyOn(WebAssembly, 'validate').mockReturnValue(false);
  expect(wasmModule(ASSIGNMENT_WASM)).toThrow('planning needs WebAssembly');
});
