import { QUEUE_FORECAST_WASM } from './generated/wasm.js';
import { tableLength, wasmModule, withRoom, type WasmExports } from './wasm-module.js';

interface Kernel extends WasmExports {
  tablesAddress(): number;
  pass(bytes: number, fullCells: number): void;
}

/** For each queue, in cells a frame: its last rate, and the mean and variance of a new one. */
export interface Rates {
  readonly last: Float64Array;
  readonly usual: Float64Array;
  readonly variance: Float64Array;
}

const TABLES = 8;
const instantiate = wasmModule(QUEUE_FORECAST_WASM);

/** The cells that queues will hold after some frames, whose slots are known and whose arrivals are not. */
export class QueueForecast {
  /** If no more cells come. */
  readonly least: Float32Array;
  /** If the last rates go on. */
  readonly steady: Float32Array;
  /** If the rates change. */
  readonly mean: Float32Array;
  readonly variance: Float32Array;
  private readonly rates: Float32Array[];
  private readonly slots: Float32Array;
  private readonly kernel = instantiate() as Kernel;
  private readonly bytes: number;

  constructor(
    queues: number,
    private readonly fullCells: number,
  ) {
    const bytes = (this.bytes = 4 * tableLength(queues));
    const address = this.kernel.tablesAddress();
    const buffer = withRoom(this.kernel, address + TABLES * bytes);
    const tables = Array.from(
      { length: TABLES },
      (_, table) => new Float32Array(buffer, address + table * bytes, queues),
    );
    [this.least, this.steady, this.mean, this.variance, this.slots] = [
      ...tables.slice(0, 4),
      tables[TABLES - 1],
    ];
    this.rates = tables.slice(4, -1);
  }

  begin(levels: Float64Array, { last, usual, variance }: Rates): void {
    this.least.set(levels);
    this.steady.set(this.least);
    this.mean.set(this.least);
    this.variance.fill(0);
    [last, usual, variance].forEach((table, index) => {
      this.rates[index].set(table);
    });
  }

  /** One frame: each queue gets its slots, and then cells arrive. */
  pass(slots: Float64Array): void {
    this.slots.set(slots);
    this.kernel.pass(this.bytes, this.fullCells);
  }
}
