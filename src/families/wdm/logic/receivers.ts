import { count } from '../../../machines/setup.js';
import { countUsed } from '../design.js';
import type { Ledger } from './ledger.js';

export const STAMP_BITS = count(
  'stampBits',
  'the low bits of a timestamp, by which a buffer finds a packet',
  1,
  14,
  8,
);

/** OpCut's electronic buffers, one behind each receiver, with each flow's cells chained in order. */
export class Receivers {
  /** By flow, which is output fibre × fibres + input fibre: its first cell, or -1. */
  readonly head: Int32Array;
  /** By cell. The stamp is the slot in which the scheduler saw the header. */
  readonly next: Int32Array;
  readonly stamp: Int32Array;
  private readonly input: Int32Array;
  private readonly born: Int32Array;
  private readonly tail: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly bits: number,
  ) {
    const { state, fibres, channels } = ledger;
    this.head = state.int32(fibres * fibres, -1);
    this.tail = state.int32(fibres * fibres, -1);
    this.next = state.int32(channels << bits, -1);
    this.stamp = state.int32(channels << bits);
    this.input = state.int32(channels << bits, -1);
    this.born = state.int32(channels << bits);
  }

  bufferOf(cell: number): number {
    return cell >> this.bits;
  }

  cellOf(buffer: number, stamp: number): number {
    return (buffer << this.bits) | (stamp & ((1 << this.bits) - 1));
  }

  flowOf(input: number, output: number): number {
    return output * this.ledger.fibres + Math.floor(input / this.ledger.wavelengths);
  }

  /** False if an older packet has the cell. The newcomer is then the one to drop. */
  add(buffer: number, input: number, born: number, output: number): boolean {
    const { slot } = this.ledger.meters;
    const cell = this.cellOf(buffer, slot);
    const flow = this.flowOf(input, output);
    if (this.input[cell] >= 0) return false;
    this.input[cell] = input;
    this.born[cell] = born;
    this.stamp[cell] = slot;
    this.next[cell] = -1;
    if (this.head[flow] < 0) this.head[flow] = cell;
    else this.next[this.tail[flow]] = cell;
    this.tail[flow] = cell;
    return true;
  }

  /** Takes a packet off its flow, if it is still the head. It keeps its cell until it is sent. */
  claim(cell: number, stamp: number, output: number): boolean {
    const flow = this.flowOf(this.input[cell], output);
    if (this.input[cell] < 0 || this.stamp[cell] !== stamp || this.head[flow] !== cell) return false;
    this.head[flow] = this.next[cell];
    return true;
  }

  send(cell: number, channel: number): void {
    this.ledger.connect(this.ledger.channels + this.bufferOf(cell), cell & ((1 << this.bits) - 1), channel);
    this.ledger.depart(this.input[cell], this.born[cell], channel, false, this.bufferOf(cell));
    this.input[cell] = -1;
  }

  held(): number {
    return countUsed(this.input);
  }
}
