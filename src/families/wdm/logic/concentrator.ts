import type { Conversion } from '../conversion.js';

/**
 * The sparse fabric into shared delay lines. An input is wavelength × (fibres + lines) + its fibre or line, and an
 * output is wavelength × lines + line. Each output has crosspoints to the inputs from `first` to `last`.
 */
export class Concentrator {
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** With every convertible pair joined, and as built here. */
  readonly fullCrosspoints: number;
  readonly crosspoints: number;

  constructor({ sources }: Conversion, fibres: number, lines: number) {
    const ranges = sources.flatMap((from) => new Array<readonly number[]>(lines).fill(from));
    const first = (this.first = Int32Array.from(ranges, (from) => from[0] * (fibres + lines)));
    const last = (this.last = Int32Array.from(
      ranges,
      (from) => (from[0] + from.length) * (fibres + lines) - 1,
    ));
    const count = (): number => last.reduce((total, end, output) => total + end - first[output] + 1, 0);
    this.fullCrosspoints = count();
    for (let up = 1, down = last.length - 2; down >= 0; up++, down--) {
      first[up] = Math.max(first[up], first[up - 1] + 1);
      last[down] = Math.min(last[down], last[down + 1] - 1);
    }
    this.crosspoints = count();
  }

  /** First Available over the outputs. Writes the input that each takes, or -1. */
  assign(isActive: Uint8Array, inputOf: Int32Array): void {
    const { first, last } = this;
    for (let output = 0, input = 0; output < first.length; output++) {
      input = Math.max(input, first[output]);
      while (input <= last[output] && !isActive[input]) input++;
      inputOf[output] = input <= last[output] ? input++ : -1;
    }
  }
}
