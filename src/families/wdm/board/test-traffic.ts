import type { Emulation, Section } from '../../../contract/board.js';
import { PATTERN_SLOTS, PATTERNS, TRAFFIC, trafficSource, type Source } from '../patterns.js';
import type { Hardware } from './hardware.js';
import { unpackPattern } from './sections.js';

/** The emulated lines: a test pattern, or else uniform traffic at the emulated load. */
export class TestTraffic {
  readonly wanted: Int32Array;
  readonly classOf: Int32Array;
  private pattern = '';
  private source: Source;
  private slot = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly emulation: Pick<Emulation, 'seed' | 'load'>,
  ) {
    this.wanted = new Int32Array(hardware.channels).fill(-1);
    this.classOf = new Int32Array(hardware.channels);
    this.source = this.createSource();
  }

  /** Vets a program's pattern. The result puts it on. */
  load(sections: readonly Section[]): () => void {
    const pattern = unpackPattern(sections);
    return () => {
      if (pattern === undefined || pattern === this.pattern) return;
      this.pattern = pattern;
      this.source = this.createSource();
    };
  }

  /** Writes the next slot's headers. */
  advance(): void {
    this.source(this.slot++);
  }

  private createSource(): Source {
    const { wanted, classOf, pattern, emulation } = this;
    const { fibres, wavelengths, classes } = this.hardware;
    const traffic = TRAFFIC.parse(pattern === '' ? { load: Math.min(1, emulation.load) } : PATTERNS[pattern]);
    const options = { classes, seed: emulation.seed + this.slot, slots: PATTERN_SLOTS };
    return trafficSource({ wanted, classOf, outputFibres: fibres, wavelengths }, traffic, options);
  }
}
