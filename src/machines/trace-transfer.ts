// How a window of trace crosses the wire. The board sends its pieces round and round, one in each report, until
// the host asks for the next window. A lost report then costs time and nothing else.
import { InputError } from '../kernels/errors.js';
import { EVENT_WORDS, type TraceWindow } from './event-log.js';

export const PIECE_HEADER_WORDS = 4;
const MOST_WINDOW_WORDS = 2 ** 27;

export class WindowSender {
  private readonly words: Int32Array;
  private offset = 0;

  constructor(
    private readonly run: number,
    private readonly number: number,
    { firstSlot, slots, state, events }: TraceWindow,
  ) {
    this.words = new Int32Array(3 + state.length + events.length);
    this.words.set([firstSlot, slots, state.length]);
    this.words.set(state, 3);
    this.words.set(events, 3 + state.length);
  }

  nextPiece(mostWords: number): Uint32Array {
    const { words, offset } = this;
    const body = words.subarray(offset, offset + mostWords);
    const piece = new Uint32Array(PIECE_HEADER_WORDS + body.length);
    piece.set([this.run, this.number, words.length, offset]);
    // Zigzag coding keeps -1, which is common, to one byte.
    body.forEach((word, index) => (piece[PIECE_HEADER_WORDS + index] = (word << 1) ^ (word >> 31)));
    this.offset = (offset + body.length) % words.length;
    return piece;
  }
}

export class WindowReceiver {
  private words = new Int32Array(0);
  private readonly pieces = new Map<number, number>();

  constructor(
    private readonly run: number,
    readonly number: number,
  ) {}

  /** Returns the window once it is whole. Pieces of any other are ignored. */
  take(piece: Uint32Array | undefined): TraceWindow | undefined {
    if (!piece || piece[0] !== this.run || piece[1] !== this.number) return undefined;
    const [, , total, offset] = piece;
    const body = piece.subarray(PIECE_HEADER_WORDS);
    if (this.pieces.size === 0 && total <= MOST_WINDOW_WORDS) this.words = new Int32Array(total);
    const { words } = this;
    if (total !== words.length || offset + body.length > total)
      throw new InputError('a piece of trace does not fit its window');
    body.forEach((coded, index) => (words[offset + index] = (coded >>> 1) ^ -(coded & 1)));
    this.pieces.set(offset, body.length);
    let whole = 0;
    while (this.pieces.get(whole)) whole += this.pieces.get(whole) ?? 0;
    if (whole < total) return undefined;

    const [firstSlot, slots, stateWords] = words;
    const eventWords = total - 3 - stateWords;
    if (!(stateWords >= 0 && eventWords >= 0 && eventWords % EVENT_WORDS === 0))
      throw new InputError('a window of trace is malformed');
    return {
      firstSlot,
      slots,
      state: words.subarray(3, 3 + stateWords),
      events: words.subarray(3 + stateWords),
    };
  }
}
