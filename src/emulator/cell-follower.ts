import type { Geometry } from '../contract/board.js';
import { CellPipeline } from '../contract/cell-pipeline.js';
import { atLeast, sum } from '../kernels/arrays.js';
import type { Random } from '../kernels/random.js';

/** Gives each of a board's cells a name and a slot of arrival, and follows it to its output. */
export class CellFollower {
  readonly pipeline: CellPipeline;
  private readonly outputsOf: Int32Array[];
  private readonly cellsOf: Int32Array;

  constructor(
    private readonly geometry: Geometry,
    leadFrames: number,
    private readonly random: Random,
  ) {
    this.pipeline = new CellPipeline(geometry.ports, (2 + leadFrames) * geometry.lineCells);
    this.outputsOf = Array.from({ length: geometry.ports }, () => new Int32Array(0));
    this.cellsOf = new Int32Array(geometry.ports);
  }

  playOutFrame(frame: number): void {
    const { lineCells } = this.geometry;
    for (let slot = frame * lineCells; slot < (frame + 1) * lineCells; slot++) this.pipeline.playOut(slot);
  }

  /** Each input's cells come in a random order, evenly spread over the frame. */
  admitFrame(frame: number, arrivals: Float64Array): void {
    const { ports, lineCells } = this.geometry;
    const { outputsOf, cellsOf } = this;
    for (let input = 0; input < ports; input++) {
      const row = arrivals.subarray(input * ports, (input + 1) * ports);
      const outputs = (outputsOf[input] = atLeast(outputsOf[input], (cellsOf[input] = sum(row))));
      for (let output = 0, at = 0; output < ports; at += row[output++])
        outputs.fill(output, at, at + row[output]);
      this.random.shuffle(outputs, cellsOf[input]);
    }
    for (let offset = 0; offset < lineCells; offset++) {
      for (let input = 0; input < ports; input++) {
        const end = Math.ceil(((offset + 1) * cellsOf[input]) / lineCells);
        for (let at = Math.ceil((offset * cellsOf[input]) / lineCells); at < end; at++) {
          this.pipeline.arrive(input, outputsOf[input][at], frame * lineCells + offset);
        }
      }
    }
  }
}
