import { InputError } from '../../../kernels/errors.js';

/**
 * A fabric of small elements on a fixed cycle. A line's number is written in the mixed radix of `factors`, least
 * significant digit first. Stage s joins the lines that differ only in digit s, and an element's number is
 * theirs with that digit left out. Setting v takes digit d to (v - d) mod its factor; of two, 1 is crossed.
 */
export interface TdmFabric {
  ports: number;
  factors: number[];
  /** By slot, stage and element. */
  settings: number[][][];
}

export function primeFactors(ports: number): number[] {
  for (let factor = 2; factor <= ports; factor++) {
    if (ports % factor === 0) return [factor, ...primeFactors(ports / factor)];
  }
  return [];
}

/** `setting` is given the slot, the lines that one step of the stage's digit passes over, and the element. */
export function tabulate(
  ports: number,
  factors: number[],
  setting: (slot: number, stride: number, element: number) => number,
): TdmFabric {
  const strides = factors.map((_, stage) => factors.slice(0, stage).reduce((a, b) => a * b, 1));
  const product = factors.reduce((a, b) => a * b, 1);
  if (product !== ports) throw new InputError(`the factors multiply to ${product}, not to ${ports}`);
  const settings = Array.from({ length: ports }, (_, slot) =>
    factors.map((factor, stage) =>
      Array.from({ length: ports / factor }, (_, element) => setting(slot, strides[stage], element) % factor),
    ),
  );
  return { ports, factors, settings };
}

/**
 * In slot t, port i meets (t - i) mod N, in both directions. Each stage does one digit of that subtraction, and
 * an element's lower digits tell it whether there is a borrow.
 */
export function symmetricTdm(ports: number, factors = primeFactors(ports)): TdmFabric {
  return tabulate(ports, factors, (slot, stride, element) =>
    Math.floor((slot + ports - (element % stride)) / stride),
  );
}
