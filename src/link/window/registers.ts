/** What a device that has left the bus reads as. */
export const ALL_ONES = 0xffffffff;

/** A board's window. Offsets are in bytes. Each word is one aligned access, and calls take effect in order. */
export abstract class Registers {
  abstract readonly bytes: number;
  private readonly word = new Uint32Array(1);

  abstract readInto(offset: number, words: Uint32Array): void;
  abstract writeFrom(offset: number, words: Uint32Array): void;

  read(offset: number): number {
    this.readInto(offset, this.word);
    return this.word[0];
  }

  write(offset: number, value: number): void {
    this.word[0] = value;
    this.writeFrom(offset, this.word);
  }

  readWords(offset: number, count: number): Uint32Array {
    const words = new Uint32Array(count);
    this.readInto(offset, words);
    return words;
  }

  read64(offset: number): bigint {
    return new BigUint64Array(this.readWords(offset, 2).buffer)[0];
  }

  write64(offset: number, value: number | bigint): void {
    this.writeFrom(offset, new Uint32Array(BigUint64Array.of(BigInt(value)).buffer));
  }

  readBytes(offset: number, count: number): Buffer {
    return Buffer.from(this.readWords(offset, wordsFor(count)).buffer, 0, count);
  }

  /** Pads the last word with zeros. */
  writeBytes(offset: number, bytes: Uint8Array): void {
    const words = new Uint32Array(wordsFor(bytes.length));
    new Uint8Array(words.buffer).set(bytes);
    this.writeFrom(offset, words);
  }
}

export function wordsFor(bytes: number): number {
  return Math.ceil(bytes / 4);
}
