/** The packets at a fabric's inputs, sorted by output fibre and wavelength, and oldest first among equals. */
export class Buckets {
  /** By fibre × wavelengths + wavelength. */
  readonly counts: Int32Array;
  private readonly head: Int32Array;
  private readonly next: Int32Array;

  constructor(
    channels: number,
    inputs: number,
    private readonly wavelengths: number,
  ) {
    this.counts = new Int32Array(channels);
    this.head = new Int32Array(channels);
    this.next = new Int32Array(inputs);
  }

  sort(wanted: Int32Array, born?: Int32Array): void {
    const { counts, head, next, wavelengths } = this;
    counts.fill(0);
    head.fill(-1);
    for (let input = wanted.length - 1; input >= 0; input--) {
      if (wanted[input] < 0) continue;
      const bucket = wanted[input] * wavelengths + (input % wavelengths);
      counts[bucket]++;
      let before = -1;
      let after = head[bucket];
      for (; born && after >= 0 && born[after] < born[input]; after = next[after]) before = after;
      next[input] = after;
      if (before < 0) head[bucket] = input;
      else next[before] = input;
    }
  }

  pop(bucket: number): number {
    const input = this.head[bucket];
    this.head[bucket] = this.next[input];
    return input;
  }
}
