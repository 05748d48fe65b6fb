import { SwitchFabric } from '../emulator/switch-fabric.js';
import { InputError } from '../kernels/errors.js';
import { crc32 } from '../protocol/crc32.js';
import type { BoardMessage, HostMessage, Reply, Request, Status, Welcome } from '../protocol/messages.js';
import { objectionTo } from '../protocol/welcome.js';
import type { Happening } from './decode.js';
import { hex } from './describe.js';

/** A program that the recorded board accepted. */
export interface Accepted {
  readonly board: Welcome;
  readonly frame: number;
  readonly program: Uint8Array;
}

interface Frame {
  /** What the board is known to have received, from the start. */
  written: Uint8Array;
  /** Of every Commit sent, answered or not. */
  readonly offeredCrcs: Set<number>;
  unansweredCommits: number;
  acceptedCrc?: number;
}

const MOST_KEPT = 4096;
const MOST_FINDINGS = 20;

/**
 * Replays a recorded host's requests on the reference board, at the times that the recorded board stamped, and
 * says where that board departed from it. What a lost message leaves in doubt is not held against the board.
 */
export class Replay {
  readonly counts = { sessions: 0, frames: 0, fallbackFrames: 0, programs: 0, noiseBytes: 0, departures: 0 };
  readonly findings: { readonly us: number; readonly message: string }[] = [];
  private readonly unanswered = new Map<string, Request>();
  private readonly frames = new Map<number, Frame>();
  private session: { readonly id: number; readonly board: Welcome; readonly firstFrame: number } | undefined;
  private fabric: SwitchFabric | undefined;
  private lastFrame = -1;
  private us = 0;

  take(happening: Happening): Accepted | undefined {
    this.us = happening.us;
    if ('noiseBytes' in happening) this.counts.noiseBytes += happening.noiseBytes;
    else if (happening.from === 'host') this.onRequest(happening.message);
    else if (happening.from === 'board') return this.onAnswer(happening.message);
    // Commits may have gone unrecorded, as they have before a session begins.
    else if (happening.event === 'gap') this.session &&= { ...this.session, firstFrame: NaN };
    return undefined;
  }

  private onRequest({ session, sequence, request }: HostMessage): void {
    keep(this.unanswered, `${session} ${sequence}`, request);
    if (request.kind !== 'commit') return;
    const record = this.frameOf(request.frame);
    record.offeredCrcs.add(request.crc);
    record.unansweredCommits++;
  }

  private onAnswer({ session, body }: BoardMessage): Accepted | undefined {
    if (body.kind === 'status' && session === this.session?.id) this.onStatus(body);
    if (body.kind !== 'reply') return undefined;
    const request = this.unanswered.get(`${session} ${body.sequence}`);
    this.unanswered.delete(`${session} ${body.sequence}`);
    if (request?.kind === 'hello') this.onWelcome(session, body);
    if (request?.kind === 'write' && body.result === 'ok') this.onWritten(request);
    return request?.kind === 'commit' && session === this.session?.id
      ? this.onCommit(request, body)
      : undefined;
  }

  private onWelcome(id: number, reply: Reply): void {
    const board = reply.welcome;
    if (!board || objectionTo(reply) !== undefined || id === this.session?.id) return;
    this.fabric = new SwitchFabric(board.geometry);
    this.session = { id, board, firstFrame: reply.frame };
    this.frames.clear();
    this.lastFrame = -1;
    this.counts.sessions++;
  }

  private onWritten({ frame, offset, data }: Extract<Request, { kind: 'write' }>): void {
    const record = this.frameOf(frame);
    const { written } = record;
    if (offset <= written.length)
      record.written = Buffer.concat([
        written.subarray(0, offset),
        data,
        written.subarray(offset + data.length),
      ]);
  }

  private onCommit(request: Extract<Request, { kind: 'commit' }>, reply: Reply): Accepted | undefined {
    const { frame, length, crc } = request;
    const record = this.frameOf(frame);
    const program = record.written.subarray(0, length);
    record.unansweredCommits--;
    const isRepeat = record.acceptedCrc === crc;
    const expected = isRepeat ? undefined : this.expectedResult(request, reply, record);
    if (expected !== undefined && expected !== reply.result)
      this.find(
        `in frame ${reply.frame} the board answered the commit for ${frame} with ${reply.result}, and the reference with ${expected}`,
      );
    if (reply.result !== 'ok' || isRepeat || !this.session) return undefined;
    record.acceptedCrc = crc;
    this.counts.programs++;
    return crc32(program) === crc ? { board: this.session.board, frame, program } : undefined;
  }

  /** Undefined where the capture does not settle it. */
  private expectedResult(
    { frame, length, crc, bootId }: Extract<Request, { kind: 'commit' }>,
    reply: Reply,
    record: Frame,
  ): Reply['result'] | undefined {
    const { session } = this;
    if (!session || reply.result === 'no-session') return undefined;
    if (bootId !== session.board.bootId) return 'no-session';
    if (record.unansweredCommits > 0) return undefined;
    if (frame <= reply.frame) return 'late';
    if (frame >= reply.frame + session.board.limits.banks) return 'early';
    if (record.acceptedCrc !== undefined) return 'taken';
    if (reply.result === 'incomplete' || (reply.result === 'taken' && this.mayBeInherited(frame)))
      return undefined;
    if (record.written.length < length) return undefined;
    const program = record.written.subarray(0, length);
    if (crc32(program) !== crc) return 'bad-crc';
    try {
      this.fabric?.load(program);
      return 'ok';
    } catch (error) {
      if (error instanceof InputError) return 'invalid';
      throw error;
    }
  }

  private onStatus({ frame, programCrc, cells }: Status): void {
    if (frame <= this.lastFrame) return;
    this.lastFrame = frame;
    if (this.session && Number.isNaN(this.session.firstFrame))
      this.session = { ...this.session, firstFrame: frame };
    const { acceptedCrc, offeredCrcs } = this.frameOf(frame);
    this.counts.frames++;
    if (programCrc === undefined) this.counts.fallbackFrames++;
    if (acceptedCrc !== undefined && programCrc !== acceptedCrc)
      this.find(`the board did not run the program that it accepted for frame ${frame}`);
    else if (programCrc !== undefined && !offeredCrcs.has(programCrc) && !this.mayBeInherited(frame))
      this.find(`in frame ${frame} the board ran ${hex(programCrc)}, which was not committed for it`);
    const unaccounted = BigInt.asIntN(64, cells.offered - cells.delivered - cells.dropped - cells.queued);
    if (unaccounted !== 0n)
      this.find(`in frame ${frame} the board's counters leave ${unaccounted} cells unaccounted for`);
  }

  private mayBeInherited(frame: number): boolean {
    return !this.session || !(frame >= this.session.firstFrame + this.session.board.limits.banks);
  }

  private frameOf(frame: number): Frame {
    return (
      this.frames.get(frame) ??
      keep(this.frames, frame, { written: new Uint8Array(0), offeredCrcs: new Set(), unansweredCommits: 0 })
    );
  }

  private find(message: string): void {
    if (this.counts.departures++ < MOST_FINDINGS) this.findings.push({ us: this.us, message });
  }
}

/** Forgets the oldest, so that a long capture takes no more memory. */
function keep<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): Value {
  map.set(key, value);
  for (const oldest of map.keys()) {
    if (map.size <= MOST_KEPT) break;
    map.delete(oldest);
  }
  return value;
}
