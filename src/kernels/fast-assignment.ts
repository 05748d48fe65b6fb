import { ASSIGNMENT_WASM } from './generated/wasm.js';
import { wasmModule, withRoom, type WasmExports } from './wasm-module.js';

/** Weights run from 0 to this. Path lengths reach a few times as much and share 32 bits with an index. */
export const MAX_FAST_WEIGHT = 2 ** 17;

interface Kernel extends WasmExports {
  columnsAddress(): number;
  hintsAddress(): number;
  weightsAddress(): number;
  solve(size: number, tolerance: number): void;
}

const instantiate = wasmModule(ASSIGNMENT_WASM);

/** Maximum-weight perfect matching of a dense matrix of small whole weights, in WebAssembly SIMD. */
export class FastAssignment {
  /** The weight of (row, column) is at row × stride + column. They start at 0 and `solve` leaves them alone. */
  readonly weights: Int32Array;
  readonly stride: number;
  /** A guess at what each row adds to all its weights. It changes only the speed. */
  readonly rowHints: Int32Array;
  readonly columnOf: Int32Array;
  private readonly kernel: Kernel;

  constructor(private readonly size: number) {
    const kernel = (this.kernel = instantiate() as Kernel);
    this.stride = 4 * Math.ceil(size / 4);
    withRoom(kernel, kernel.weightsAddress() + 4 * size * this.stride);
    this.weights = new Int32Array(kernel.memory.buffer, kernel.weightsAddress(), size * this.stride);
    this.rowHints = new Int32Array(kernel.memory.buffer, kernel.hintsAddress(), size);
    this.columnOf = new Int32Array(kernel.memory.buffer, kernel.columnsAddress(), size);
  }

  /** A `tolerance` shortens the searches, and loses at most that much weight a row. */
  solve(tolerance = 0): void {
    this.kernel.solve(this.size, tolerance);
  }
}
