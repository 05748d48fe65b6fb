import { extended } from './arrays.js';
import { InputError } from './errors.js';

/** The bits needed to write any whole number from 0 to `most`, which is below 2^32. */
export function bitsFor(most: number): number {
  return 32 - Math.clz32(most);
}

/** Packs fields of up to 32 bits, least significant bit first, with no gaps. */
export class BitWriter {
  private bytes = new Uint8Array(256);
  private position = 0;

  write(value: number, width: number): void {
    if (value >>> 0 !== value || bitsFor(value) > width) {
      throw new RangeError(`${value} does not fit in ${width} bits`);
    }
    const bytes = (this.bytes = extended(this.bytes, (this.position >> 3) + 5));
    for (let done = 0; done < width;) {
      const at = this.position + done;
      bytes[at >> 3] |= (value >>> done) << (at & 7);
      done += 8 - (at & 7);
    }
    this.position += width;
  }

  /** Pads to a whole byte with zeros. */
  finish(): Uint8Array {
    return this.bytes.slice(0, (this.position + 7) >> 3);
  }
}

export class BitReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get wholeBytesLeft(): number {
    return this.bytes.length - ((this.position + 7) >> 3);
  }

  read(width: number): number {
    if (this.position + width > 8 * this.bytes.length) throw new InputError('the packed data ends early');
    let value = 0;
    for (let done = 0; done < width;) {
      const at = this.position + done;
      value |= (this.bytes[at >> 3] >>> (at & 7)) << done;
      done += 8 - (at & 7);
    }
    this.position += width;
    return (width === 32 ? value : value & ~(-1 << width)) >>> 0;
  }
}
