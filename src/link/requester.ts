import { encodeHostMessage } from '../protocol/codec.js';
import { framedBytes, frameMessage } from '../protocol/framing.js';
import type { BoardLimits, Reply, Request } from '../protocol/messages.js';
import { wireMicroseconds } from '../protocol/wire-cost.js';
import type { Clock, Timer } from './clock.js';

export interface Errand {
  readonly request: Request;
  /** A request that has waited for the window is dropped if this now says no. */
  isWanted?(): boolean;
  /** May follow `unanswered`, if the reply was only slow. */
  answered?(reply: Reply, sentUs: number): void;
  unanswered?(): void;
}

interface Sent {
  readonly errand: Errand;
  readonly sequence: number;
  readonly bytes: number;
  readonly sentUs: number;
  /** When the last byte should have left the host. */
  readonly drainedUs: number;
}

const LEAST_PATIENCE_US = 3000;
const MOST_OVERDUE = 256;
const LATENCY_SMOOTHING = 1 / 16;

/**
 * Numbers one session's requests, keeps them within the board's window, and matches the replies. It never
 * resends: every request is safe to repeat, so its owner retries under a new number, and a reply always
 * tells which try it answers.
 */
export class Requester {
  limits: Pick<BoardLimits, 'windowBytes' | 'messageBytes' | 'linkBytesPerSecond'> = {
    windowBytes: Infinity,
    messageBytes: 0,
    linkBytesPerSecond: 0,
  };
  private waiting: Errand[] = [];
  private outstanding: Sent[] = [];
  private overdue: Sent[] = [];
  private outstandingBytes = 0;
  private drainedUs = 0;
  private latencyUs = 0;
  private timer: Timer | undefined;
  private isClosed = false;

  constructor(
    readonly session: number,
    private readonly clock: Clock,
    private readonly write: (bytes: Uint8Array) => void,
    private nextSequence = 1,
  ) {}

  /** Errands sent together leave in one write, if the window allows. */
  send(...errands: Errand[]): void {
    this.waiting.push(...errands);
    this.pump();
  }

  receive(reply: Reply): void {
    const isOurs = ({ sequence }: Sent): boolean => sequence === reply.sequence;
    const place = this.outstanding.findIndex(isOurs);
    // The board answers in order, so whatever went before is lost.
    const lost = this.retire(place);
    const overduePlace = this.overdue.findIndex(isOurs);
    const sent = (
      place >= 0 ? this.retire(1) : overduePlace >= 0 ? this.overdue.splice(overduePlace, 1) : []
    ).at(0);
    for (const { errand } of lost) errand.unanswered?.();
    if (sent) {
      this.latencyUs +=
        LATENCY_SMOOTHING * (Math.max(0, this.clock.nowUs() - sent.drainedUs) - this.latencyUs);
      sent.errand.answered?.(reply, sent.sentUs);
    }
    this.pump();
  }

  close(): void {
    this.isClosed = true;
    this.timer?.cancel();
    this.waiting = [];
    this.outstanding = [];
    this.overdue = [];
  }

  private pump(): void {
    if (this.isClosed) return;
    const batch: Uint8Array[] = [];
    const sentUs = this.clock.nowUs();
    for (; this.waiting.length > 0; this.waiting.shift()) {
      const [errand] = this.waiting;
      if (errand.isWanted?.() === false) continue;
      const sequence = this.nextSequence;
      const framed = frameMessage(
        encodeHostMessage({ session: this.session, sequence, request: errand.request }),
      );
      if (this.outstandingBytes + framed.length > this.limits.windowBytes) break;
      this.nextSequence = (sequence + 1) >>> 0;
      this.outstandingBytes += framed.length;
      this.drainedUs = Math.max(this.drainedUs, sentUs) + wireMicroseconds(framed.length, this.limits);
      this.outstanding.push({ errand, sequence, bytes: framed.length, sentUs, drainedUs: this.drainedUs });
      batch.push(framed);
    }
    this.watchOldest();
    if (batch.length > 0) this.write(batch.length === 1 ? batch[0] : Buffer.concat(batch));
  }

  private watchOldest(): void {
    this.timer?.cancel();
    const oldest = this.outstanding.at(0);
    if (!oldest) return;
    // The reply may have to wait for one part of a report.
    const patienceUs =
      LEAST_PATIENCE_US + wireMicroseconds(framedBytes(this.limits.messageBytes), this.limits);
    const dueUs = oldest.drainedUs + Math.max(patienceUs, 3 * this.latencyUs);
    this.timer = this.clock.after(dueUs - this.clock.nowUs(), () => {
      this.overdue = [...this.overdue.slice(1 - MOST_OVERDUE), ...this.retire(1)];
      oldest.errand.unanswered?.();
      this.pump();
    });
  }

  private retire(count: number): Sent[] {
    const retired = this.outstanding.splice(0, count);
    for (const { bytes } of retired) this.outstandingBytes -= bytes;
    return retired;
  }
}
