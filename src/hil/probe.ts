import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { UnmetError } from '../kernels/errors.js';
import type { LinkAddress } from '../link/address.js';
import type { ByteStream, Dial } from '../link/byte-stream.js';
import { ReportAssembly, type Report } from '../link/report-assembly.js';
import { decodeBoardMessage, encodeHostMessage } from '../protocol/codec.js';
import { crc32 } from '../protocol/crc32.js';
import { Deframer, frameMessage } from '../protocol/framing.js';
import {
  MAX_BOARD_MESSAGE_BYTES,
  PROTOCOL_VERSION,
  type BoardMessage,
  type Reply,
  type Request,
  type Result,
  type Welcome,
} from '../protocol/messages.js';
import { chunkBytes } from '../protocol/wire-cost.js';
import { Breach, Missed } from './endings.js';

export interface Target {
  readonly address: LinkAddress;
  readonly dial: Dial;
  /** How long the board may take over anything, beyond the frames that it has to wait for. */
  readonly patienceMs: number;
}

type Commit = Extract<Request, { kind: 'commit' }>;

const RETRY_MS = 250;
const MOST_KEPT_REPORTS = 256;
export const PING: Request = { kind: 'ping' };

/** A host that says exactly what a scenario tells it to, right or wrong. */
export class Probe {
  session = 0;
  sequence = 0;
  readonly replies: Reply[] = [];
  private welcome: Welcome | undefined;
  private stream: ByteStream | undefined;
  private lostBecause = '';
  private readonly reports = new Map<number, Report>();
  private readonly assembly = new ReportAssembly();
  private statusFrame = -1;
  private onNews = (): void => undefined;

  constructor(readonly target: Target) {}

  get board(): Welcome {
    if (!this.welcome) throw new Breach('its answer to a Hello had no Welcome');
    return this.welcome;
  }

  get frameMs(): number {
    return (this.welcome?.geometry.frameNanoseconds ?? 0) / 1e6;
  }

  close(): void {
    this.stream?.close();
    this.stream = undefined;
  }

  /** Starts a new session. */
  async hello(silenceMilliseconds = 60_000): Promise<Reply> {
    this.session = randomInt(1, 2 ** 32 - 1);
    this.reports.clear();
    this.statusFrame = -1;
    const reply = await this.insist({ kind: 'hello', version: PROTOCOL_VERSION, silenceMilliseconds });
    this.welcome = reply.welcome;
    return reply;
  }

  /** Asks again and again, and opens the link again if it has to, for as long as the board may be booting. */
  async insist(request: Request, isFinal: (reply: Reply) => boolean = () => true): Promise<Reply> {
    const sequences: number[] = [];
    const find = (): Reply | undefined =>
      this.replies.find((reply) => sequences.includes(reply.sequence) && isFinal(reply));
    for (const endMs = performance.now() + this.target.patienceMs; performance.now() < endMs;) {
      if (!this.stream) await this.connect();
      if (this.stream) sequences.push(this.send(request));
      const reply = await this.within(RETRY_MS, find);
      if (reply) return reply;
    }
    const last = this.replies.findLast(({ sequence }) => sequences.includes(sequence));
    if (last) return last;
    if (!this.stream) throw new UnmetError(this.lostBecause);
    throw new Breach(`it did not answer a ${request.kind} in ${this.target.patienceMs} ms`);
  }

  /** The framed bytes of a request, under the next sequence number. */
  framed(request: Request, session = this.session): Uint8Array {
    this.sequence = (this.sequence + 1) >>> 0;
    return frameMessage(encodeHostMessage({ session, sequence: this.sequence, request }));
  }

  sendBytes(bytes: Uint8Array): void {
    this.stream?.write(bytes);
  }

  /** Returns its sequence number. A `session` of this one plus 1 plays another host. */
  send(request: Request, session?: number): number {
    this.sendBytes(this.framed(request, session));
    return this.sequence;
  }

  ask(request: Request, session?: number): Promise<Reply> {
    return this.replyTo(this.send(request, session), `a ${request.kind}`);
  }

  replyTo(sequence: number, what: string): Promise<Reply> {
    return this.expect(`reply to ${what}`, 0, () =>
      this.replies.findLast((reply) => reply.sequence === sequence),
    );
  }

  async reportOf(frame: number): Promise<Report> {
    const frames = this.statusFrame < 0 ? 2 : Math.max(0, frame - this.statusFrame);
    await this.expect(
      `whole report of frame ${frame}`,
      frames,
      () => this.reports.has(frame) || this.statusFrame > frame,
    );
    const report = this.reports.get(frame);
    if (!report) throw new Missed(`it sent no whole report of frame ${frame}`);
    return report;
  }

  /** The report of a frame that begins after this call. */
  async nextReport(): Promise<Report> {
    return this.reportOf((await this.ask(PING)).frame + 1);
  }

  /** A frame that has only just become the next one. */
  async freshFrame(): Promise<number> {
    const { frame } = await this.ask(PING);
    await this.expect('status', 1, () => this.statusFrame > frame);
    return this.statusFrame + 1;
  }

  /** The last frame that has a bank, which leaves the most time to work on it. */
  async farFrame(): Promise<number> {
    return (await this.freshFrame()) + this.board.limits.banks - 2;
  }

  /** Throws a Missed if the frame had begun by the time that the board answered. */
  async askInTime(request: Extract<Request, { frame: number }>): Promise<Reply> {
    const reply = await this.ask(request);
    if (reply.frame >= request.frame)
      throw new Missed(`it was already in frame ${reply.frame} when asked about ${request.frame}`);
    return reply;
  }

  /** Returns the answer to the last chunk. */
  async write(frame: number, program: Uint8Array, first = 0, end = program.length): Promise<Reply> {
    const step = chunkBytes(this.board.limits);
    for (let offset = first; ; offset += step) {
      const data = program.subarray(offset, Math.min(end, offset + step));
      const reply = await this.askInTime({ kind: 'write', frame, offset, data });
      if (offset + step >= end) return reply;
    }
  }

  commitRequest(frame: number, program: Uint8Array): Commit {
    return { kind: 'commit', frame, length: program.length, crc: crc32(program), bootId: this.board.bootId };
  }

  commit(frame: number, program: Uint8Array, changes: Partial<Commit> = {}): Promise<Reply> {
    return this.askInTime({ ...this.commitRequest(frame, program), ...changes });
  }

  async push(frame: number, program: Uint8Array): Promise<Result> {
    await this.write(frame, program);
    return (await this.commit(frame, program)).result;
  }

  /** Has the board run a program in a fresh frame, or in the given one, and returns the frame. */
  async run(program: Uint8Array, frame?: number): Promise<number> {
    frame ??= await this.freshFrame();
    const result = await this.push(frame, program);
    if (result !== 'ok') throw new Breach(`it answered ${result} to a valid program that came in time`);
    return frame;
  }

  private async connect(): Promise<void> {
    const deframer = new Deframer(MAX_BOARD_MESSAGE_BYTES, {
      message: (bytes) => {
        this.receive(bytes);
      },
      discarded: () => undefined,
    });
    const isOpen = await new Promise<boolean>((resolve) => {
      const stream = this.target.dial({
        opened: () => {
          this.stream = stream;
          resolve(true);
        },
        received: (bytes) => {
          deframer.push(bytes);
        },
        closed: (reason) => {
          if (this.stream === stream) this.close();
          this.lostBecause = reason;
          resolve(false);
        },
      });
    });
    if (!isOpen) await sleep(RETRY_MS / 10);
  }

  private async expect<T>(what: string, frames: number, find: () => T | undefined | false): Promise<T> {
    const patienceMs = Math.round(this.target.patienceMs + frames * this.frameMs);
    const found = await this.within(patienceMs, find);
    if (!found)
      throw new Breach(
        this.stream ? `it sent no ${what} in ${patienceMs} ms` : `the link closed: ${this.lostBecause}`,
      );
    return found;
  }

  private within<T>(patienceMs: number, find: () => T | undefined | false): Promise<T | undefined> {
    return new Promise((resolve) => {
      const timeout = setTimeout(resolve, this.stream ? patienceMs : 0, undefined);
      this.onNews = () => {
        const found = find();
        if (!found) return;
        clearTimeout(timeout);
        resolve(found);
      };
      this.onNews();
    });
  }

  private receive(bytes: Uint8Array): void {
    let message: BoardMessage;
    try {
      message = decodeBoardMessage(bytes);
    } catch {
      return;
    }
    const { session, body } = message;
    if (body.kind === 'reply' && (session === this.session || session === this.session + 1))
      this.replies.push(body);
    if (session === this.session && (body.kind === 'status' || body.kind === 'table-part')) {
      if (body.kind === 'status') this.statusFrame = body.frame;
      const report = body.kind === 'status' ? this.assembly.begin(body) : this.assembly.add(body);
      if (report) this.reports.set(report.status.frame, report);
      this.reports.delete(this.statusFrame - MOST_KEPT_REPORTS);
    }
    this.onNews();
  }
}
