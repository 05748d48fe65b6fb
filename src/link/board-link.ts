import { loadParts, partsIn } from '../families/index.js';
import type { Random } from '../kernels/random.js';
import { decodeBoardMessage } from '../protocol/codec.js';
import { Deframer, framedBytes, noiseText } from '../protocol/framing.js';
import {
  MAX_BOARD_MESSAGE_BYTES,
  PROTOCOL_VERSION,
  type BoardMessage,
  type Reply,
  type Status,
} from '../protocol/messages.js';
import { objectionTo } from '../protocol/welcome.js';
import { wireMicroseconds } from '../protocol/wire-cost.js';
import type { ByteStream, Dial } from './byte-stream.js';
import type { Clock, Timer } from './clock.js';
import { HandshakeSymptoms } from './handshake-symptoms.js';
import { ReportAssembly, type Report } from './report-assembly.js';
import { Requester } from './requester.js';
import { Session } from './session.js';

export interface LinkEvents {
  up(session: Session): void;
  /** Also after each failed attempt to connect. The link goes on trying. */
  down(reason: string): void;
  /** The board answered, but cannot be worked with. `down` follows. */
  incompatible(reason: string): void;
  status(status: Status): void;
  report(report: Report): void;
}

const HEARTBEAT_US = 100_000;
/** Counted in beats and not in time, so that a stalled host does not blame the board. */
const MOST_MISSED_BEATS = 10;
/** Long enough for a board that resets when its port is opened to boot. */
const MOST_HELLOS = 30;
const FIRST_BACKOFF_US = 100_000;
const LONGEST_BACKOFF_US = 2_000_000;
const LEAST_BOARD_PATIENCE_MS = 2000;

/** Keeps a session with a board: connects, shakes hands, watches the heartbeat, and starts again. */
export class BoardLink {
  readonly counters = { bytesSent: 0, bytesReceived: 0, discardedBytes: 0, discardedMessages: 0 };
  /** The start of the latest bytes that were not a message, as printable text. */
  lastNoise = '';
  private stream: ByteStream | undefined;
  private deframer: Deframer | undefined;
  private requester: Requester | undefined;
  private session: Session | undefined;
  private readonly assembly = new ReportAssembly();
  private timer: Timer | undefined;
  private missedBeats = 0;
  private lastStatusFrame = -1;
  private backoffUs = FIRST_BACKOFF_US;
  private symptoms = new HandshakeSymptoms();

  constructor(
    private readonly dial: Dial,
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly events: LinkEvents,
    private readonly firstSequence = 1,
  ) {}

  start(): void {
    const deframer = (this.deframer = new Deframer(MAX_BOARD_MESSAGE_BYTES, {
      message: (bytes) => {
        if (this.deframer === deframer) this.onMessage(bytes);
      },
      discarded: (byteCount, sample) => {
        this.onDiscarded(byteCount, sample);
      },
    }));
    this.symptoms = new HandshakeSymptoms();
    this.stream = this.dial({
      opened: () => {
        if (this.deframer === deframer) this.greet();
      },
      received: (bytes) => {
        this.counters.bytesReceived += bytes.length;
        deframer.push(bytes);
      },
      reported: (session, report) => {
        if (session === this.requester?.session && this.takeStatus(report.status)) this.events.report(report);
      },
      closed: (reason) => {
        if (this.deframer !== deframer) return;
        deframer.flush();
        this.fail(this.session ? reason : this.symptoms.explainClosing(reason));
      },
    });
    this.schedule(MOST_HELLOS * HEARTBEAT_US, () => {
      this.fail('the connection did not open in time');
    });
  }

  stop(): void {
    this.timer?.cancel();
    this.requester?.close();
    this.deframer = this.requester = this.session = undefined;
    this.stream?.close();
    this.stream = undefined;
  }

  /** What on this host may be disturbing the link. It is slow. */
  suspect(): string | undefined {
    return this.stream?.suspect?.();
  }

  private fail(reason: string): void {
    this.stop();
    this.schedule(this.backoffUs, () => {
      this.start();
    });
    this.backoffUs = Math.min(LONGEST_BACKOFF_US, 2 * this.backoffUs);
    this.events.down(reason);
  }

  private greet(): void {
    this.requester?.close();
    this.session = undefined;
    const write = (bytes: Uint8Array): void => {
      this.counters.bytesSent += bytes.length;
      this.stream?.write(bytes);
    };
    this.requester = new Requester(this.random.uint32() || 1, this.clock, write, this.firstSequence);
    this.missedBeats = 0;
    this.beat(this.requester);
  }

  /** Sends a Hello until there is a session, and a Ping from then on. */
  private beat(requester: Requester): void {
    const { session } = this;
    if (this.missedBeats++ >= (session ? MOST_MISSED_BEATS : MOST_HELLOS)) {
      this.deframer?.flush();
      const symptom = session ? 'the board stopped answering' : this.symptoms.explainSilence();
      this.fail([symptom, this.suspect()].filter(Boolean).join('. Also, '));
      return;
    }
    const longestMessageUs = wireMicroseconds(framedBytes(requester.limits.messageBytes), requester.limits);
    this.schedule(Math.max(HEARTBEAT_US, Math.min(2 * longestMessageUs, 5 * HEARTBEAT_US)), () => {
      this.beat(requester);
    });
    requester.send({
      request: session
        ? { kind: 'ping' }
        : { kind: 'hello', version: PROTOCOL_VERSION, silenceMilliseconds: LEAST_BOARD_PATIENCE_MS },
      answered: (reply, sentUs) => {
        if (!this.session) this.onWelcome(requester, reply, sentUs);
        else this.session.observeTime(reply, sentUs);
      },
    });
  }

  private onWelcome(requester: Requester, reply: Reply, sentUs: number): void {
    const parts = partsIn(reply.welcome?.geometry);
    if (parts.some(({ code }) => !code.isLoaded)) {
      // The answer to the next Hello finds them loaded.
      void loadParts(parts);
      return;
    }
    const objection = objectionTo(reply);
    if (objection !== undefined || !reply.welcome) {
      this.fail(objection ?? '');
      this.events.incompatible(objection ?? '');
      return;
    }
    requester.limits = reply.welcome.limits;
    this.session = new Session(reply.welcome, reply.frame, requester, this.clock);
    this.session.observeTime(reply, sentUs);
    this.lastStatusFrame = -1;
    this.missedBeats = 0;
    this.backoffUs = FIRST_BACKOFF_US;
    this.events.up(this.session);
  }

  private onMessage(bytes: Uint8Array): void {
    let message: BoardMessage;
    try {
      message = decodeBoardMessage(bytes);
    } catch (error) {
      if (!this.session) this.symptoms.takeMessage(bytes, this.requester?.session, error);
      this.onDiscarded(bytes.length, bytes);
      return;
    }
    const { body } = message;
    if (!this.session) this.symptoms.takeMessage(bytes, this.requester?.session);
    if (message.session !== this.requester?.session) return;
    if (body.kind === 'reply') {
      this.onReply(this.requester, body);
      return;
    }
    if (!this.session) return;
    let report;
    if (body.kind === 'table-part') report = this.assembly.add(body);
    if (body.kind === 'status' && this.takeStatus(body)) report = this.assembly.begin(body);
    if (report) this.events.report(report);
  }

  /** False for a repeat. */
  private takeStatus(status: Status): boolean {
    if (!this.session || status.frame <= this.lastStatusFrame) return false;
    this.lastStatusFrame = status.frame;
    this.events.status(status);
    return true;
  }

  private onReply(requester: Requester, reply: Reply): void {
    if (this.session && reply.result === 'no-session') {
      this.greet();
      this.events.down('the board no longer knows this session: it rebooted, timed out or has another host');
      return;
    }
    if (this.session) this.missedBeats = 0;
    requester.receive(reply);
  }

  private onDiscarded(byteCount: number, sample: Uint8Array): void {
    this.counters.discardedMessages++;
    this.counters.discardedBytes += byteCount;
    this.lastNoise = noiseText(sample);
    this.symptoms.takeNoise(this.lastNoise);
  }

  private schedule(delayUs: number, action: () => void): void {
    this.timer?.cancel();
    this.timer = this.clock.after(delayUs, action);
  }
}
