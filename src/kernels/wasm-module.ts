export interface WasmExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
}

// Node's type definitions leave WebAssembly to the DOM library, which the daemon must not see.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: WasmExports };
};

/** Compiles on first use. Each call of the result gives an instance with memory of its own. */
export function wasmModule(bytes: Uint8Array): () => WasmExports {
  let compiled: object | undefined;
  return () => new WebAssembly.Instance((compiled ??= new WebAssembly.Module(bytes))).exports;
}
