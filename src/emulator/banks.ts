import { InputError } from '../kernels/errors.js';
import { crc32 } from '../protocol/crc32.js';
import type { BoardLimits, Result } from '../protocol/messages.js';

interface Bank<Program> {
  /** The frame that it is being filled for, or -1. */
  frame: number;
  received: number;
  readonly bytes: Uint8Array;
  committed?: { readonly crc: number; readonly program: Program } | undefined;
}

export interface BankAnswer {
  readonly result: Result;
  readonly received: number;
}

/** A board's program memory. A program runs only if it was whole, intact, valid and in time. */
export class Banks<Program> {
  private readonly banks: Bank<Program>[];

  /** `load` throws an InputError for a program that the fabric cannot run. */
  constructor(
    private readonly limits: BoardLimits,
    private readonly load: (bytes: Uint8Array) => Program,
  ) {
    this.banks = Array.from({ length: limits.banks }, () => ({
      frame: -1,
      received: 0,
      bytes: new Uint8Array(limits.bankBytes),
    }));
  }

  committedFor(frame: number): Bank<Program>['committed'] {
    return this.banks.find((bank) => bank.frame === frame)?.committed;
  }

  /** A new host cannot know what the last one half wrote. What it committed still runs. */
  dropUncommitted(): void {
    for (const bank of this.banks) if (!bank.committed) bank.received = 0;
  }

  write(currentFrame: number, frame: number, offset: number, data: Uint8Array): BankAnswer {
    const bank = this.open(currentFrame, frame);
    if (typeof bank === 'string') return { result: bank, received: 0 };
    if (offset + data.length > this.limits.bankBytes) return { result: 'too-large', received: bank.received };
    if (offset > bank.received) return { result: 'incomplete', received: bank.received };
    bank.bytes.set(data, offset);
    bank.received = Math.max(bank.received, offset + data.length);
    return { result: 'ok', received: bank.received };
  }

  commit(currentFrame: number, frame: number, length: number, crc: number): BankAnswer {
    // A repeat, after a lost reply.
    if (frame >= currentFrame && this.committedFor(frame)?.crc === crc)
      return { result: 'ok', received: length };
    const bank = this.open(currentFrame, frame);
    if (typeof bank === 'string') return { result: bank, received: 0 };
    if (length > this.limits.bankBytes) return { result: 'too-large', received: bank.received };
    if (bank.received < length) return { result: 'incomplete', received: bank.received };
    const bytes = bank.bytes.subarray(0, length);
    bank.received = 0;
    if (crc32(bytes) !== crc) return { result: 'bad-crc', received: 0 };
    try {
      bank.committed = { crc, program: this.load(bytes) };
    } catch (error) {
      if (error instanceof InputError) return { result: 'invalid', received: 0 };
      throw error;
    }
    return { result: 'ok', received: length };
  }

  /** The frames that may be written, with the current one, number no more than the banks, so each has its own. */
  private open(currentFrame: number, frame: number): Bank<Program> | 'late' | 'early' | 'taken' {
    if (frame <= currentFrame) return 'late';
    if (frame >= currentFrame + this.banks.length) return 'early';
    const bank = this.banks[frame % this.banks.length];
    if (bank.frame !== frame) Object.assign(bank, { frame, received: 0, committed: undefined });
    return bank.committed ? 'taken' : bank;
  }
}
