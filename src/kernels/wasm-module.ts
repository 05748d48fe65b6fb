import { UnmetError } from './errors.js';

export interface WasmExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
}

// Node's type definitions leave WebAssembly to the DOM library, which the daemon must not see.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: WasmExports };
  validate(bytes: Uint8Array): boolean;
};

/**
 * `builds` are those of one kernel, fastest first: with SIMD, and without. On first use it compiles the first that this
 * processor can run. Each call of the result gives an instance with memory of its own.
 */
export function wasmModule(builds: readonly Uint8Array[]): () => WasmExports {
  let compiled: object | undefined;
  return () => {
    compiled ??= compile(builds);
    return new WebAssembly.Instance(compiled).exports;
  };
}

function compile(builds: readonly Uint8Array[]): object {
  const build = 'WebAssembly' in globalThis && builds.find((bytes) => WebAssembly.validate(bytes));
  if (!build)
    throw new UnmetError('planning needs WebAssembly, which this Node lacks; run it without --jitless');
  return new WebAssembly.Module(build);
}

const PAGE_BYTES = 65536;

/** Grows a kernel's memory to hold so many bytes. Take views only of the result. */
export function withRoom({ memory }: WasmExports, bytes: number): ArrayBuffer {
  memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES)));
  return memory.buffer;
}

/** Room for 32-bit values in an odd number of cache lines, so that tables side by side do not evict each other. */
export function tableLength(values: number): number {
  return 16 * (Math.ceil(values / 16) | 1);
}
