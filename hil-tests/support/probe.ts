import { randomInt } from 'node:crypto';
import { EventEmitter, on } from 'node:events';
import { expect, inject, onTestFinished } from 'vitest';
import { parseLinkAddress } from '../../src/link/address.js';
import { dialerFor } from '../../src/link/dial.js';
import { ReportAssembly } from '../../src/link/report-assembly.js';
import { decodeBoardMessage, encodeHostMessage } from '../../src/protocol/codec.js';
import { crc32 } from '../../src/protocol/crc32.js';
import { Deframer, frameMessage } from '../../src/protocol/framing.js';
import { MAX_BOARD_MESSAGE_BYTES, PROTOCOL_VERSION } from '../../src/protocol/messages.js';
import { chunkBytes } from '../../src/protocol/wire-cost.js';
import { eventually } from '../../tests/support/processes.js';

const PATIENCE_MS = 10_000;
const MOST_TRIES = 100;

export const dialBoard = (events) => dialerFor(parseLinkAddress(inject('link')))(events);

/** The host missed the frame, which says nothing about the board. */
class TooSlow extends Error {}

/** A host that says exactly what a scenario tells it to, right or wrong. */
export class Probe extends EventEmitter {
  session = 0;
  sequence = 0;
  replies = [];
  reports = new Map();
  #assembly = new ReportAssembly();

  /** Connected, with a session, for the length of the test. */
  static async open() {
    const probe = new Probe();
    const deframer = new Deframer(MAX_BOARD_MESSAGE_BYTES, {
      message: (bytes) => probe.#receive(bytes),
      discarded() {},
    });
    await eventually(
      () =>
        new Promise(
          (opened, closed) =>
            (probe.stream = dialBoard({ opened, closed, received: (bytes) => deframer.push(bytes) })),
        ),
    );
    onTestFinished(() => probe.stream.close());
    await probe.hello();
    return probe;
  }

  /** Starts a new session, trying again for as long as the board may be booting. */
  async hello(silenceMilliseconds = 60_000) {
    this.session = randomInt(1, 2 ** 32);
    this.reports.clear();
    const reply = await eventually(() =>
      this.ask({ kind: 'hello', version: PROTOCOL_VERSION, silenceMilliseconds }, { patienceMs: 500 }),
    );
    expect(reply.result, 'a Hello of the right version must be accepted').toBe('ok');
    this.board = reply.welcome;
    return reply;
  }

  /** The framed bytes of a request, under the next sequence number. */
  frame(request, session = this.session) {
    return frameMessage(encodeHostMessage({ session, sequence: ++this.sequence, request }));
  }

  ask(request, { session, patienceMs } = {}) {
    this.stream.write(this.frame(request, session));
    return this.replyTo(this.sequence, patienceMs);
  }

  replyTo(sequence, patienceMs) {
    return this.#until(
      `a reply to message ${sequence}`,
      () => this.replies.find((reply) => reply.sequence === sequence),
      patienceMs,
    );
  }

  reportOf(frame) {
    return this.#until(`the report of frame ${frame}`, () => this.reports.get(frame));
  }

  async nextReport() {
    return this.reportOf((await this.ask({ kind: 'ping' })).frame + 1);
  }

  async crcRunIn(frame) {
    return (await this.reportOf(frame)).status.programCrc;
  }

  /** Runs `steps` with a frame that has just become writable. If the host is too slow for it, tries a later one. */
  async withNextFrame(steps) {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const { frame } = await this.ask({ kind: 'ping' });
      await this.#until('the next status', () => this.lastStatus?.frame > frame);
      try {
        return await steps(this.lastStatus.frame + 1);
      } catch (error) {
        if (!(error instanceof TooSlow)) throw error;
      }
    }
    return expect.fail(`the board called ${MOST_TRIES} frames in a row late`);
  }

  /** For use inside `withNextFrame`. */
  async askInTime(request) {
    const reply = await this.ask(request);
    if (reply.frame >= request.frame) throw new TooSlow();
    return reply;
  }

  async write(frame, program, first = 0, end = program.length) {
    let reply;
    for (let offset = first; offset < end; offset += chunkBytes(this.board.limits)) {
      const data = program.subarray(offset, Math.min(end, offset + chunkBytes(this.board.limits)));
      reply = await this.askInTime({ kind: 'write', frame, offset, data });
    }
    return reply;
  }

  commitRequest(frame, program) {
    return { kind: 'commit', frame, length: program.length, crc: crc32(program), bootId: this.board.bootId };
  }

  commit(frame, program, changes = {}) {
    return this.askInTime({ ...this.commitRequest(frame, program), ...changes });
  }

  async push(frame, program) {
    await this.write(frame, program);
    return (await this.commit(frame, program)).result;
  }

  async #until(what, find, patienceMs = PATIENCE_MS) {
    const messages = on(this, 'message', { signal: AbortSignal.timeout(patienceMs) });
    try {
      while (!find()) await messages.next();
      return find();
    } catch {
      throw new Error(`the board must send ${what}, and did not in ${patienceMs} ms`);
    } finally {
      await messages.return();
    }
  }

  #receive(bytes) {
    const { session, body } = decodeBoardMessage(bytes);
    if (body.kind === 'reply' && (session === this.session || session === this.session + 1))
      this.replies.push(body);
    if (body.kind === 'status' && session === this.session) this.lastStatus = body;
    if (session === this.session && (body.kind === 'status' || body.kind === 'table-part')) {
      const report = body.kind === 'status' ? this.#assembly.begin(body) : this.#assembly.add(body);
      if (report) this.reports.set(report.status.frame, report);
    }
    this.emit('message');
  }
}
