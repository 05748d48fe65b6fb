import { UnmetError } from '../../kernels/errors.js';
import {
  PROTOCOL_VERSION,
  RESULTS,
  type HostMessage,
  type Reply,
  type Request,
} from '../../protocol/messages.js';
import { BOARD, CODE, COMMAND, HEADER, REPORT } from '../generated/registers.js';
import type { Report } from '../report-assembly.js';
import { bankOffset, GONE, type Layout } from './layout.js';
import { ALL_ONES, type Registers } from './registers.js';
import { readReport } from './report.js';

export interface BridgeEvents {
  replied(session: number, reply: Reply): void;
  reported(session: number, report: Report): void;
}

/** More are dropped, as a full line would drop them. */
const MOST_WAITING = 1024;

/**
 * Carries the protocol's requests out on a window, so that everything above the link is the same for every board.
 * Sessions end here, and a Write is a plain copy. The board judges each Commit, and stamps each answer.
 */
export class WindowBridge {
  private session = 0;
  private readonly waiting: HostMessage[] = [];
  private ringing: HostMessage | undefined;
  private doorbell: number;
  private sequence: number;
  private time = { frame: 0, slot: 0 };

  constructor(
    private readonly registers: Registers,
    private readonly layout: Layout,
    private readonly events: BridgeEvents,
  ) {
    this.doorbell = registers.read(layout.command + COMMAND.doorbell);
    this.sequence = registers.read(layout.report + REPORT.sequence);
  }

  /** `poll` is due whenever one of these changes. */
  get watchedOffsets(): number[] {
    const { command, report } = this.layout;
    return [HEADER.type, BOARD.bootId, command + COMMAND.answered, report + REPORT.sequence];
  }

  /** Like `poll`, throws an UnmetError once the window can no longer be used. */
  send(message: HostMessage): void {
    if (this.waiting.length < MOST_WAITING) this.waiting.push(message);
    this.requireSameBoot();
    this.work();
  }

  poll(): void {
    const { registers, layout } = this;
    const sequence = registers.read(layout.report + REPORT.sequence);
    const isNew = this.session !== 0 && sequence !== this.sequence && sequence % 2 === 0;
    const report = isNew ? readReport(registers, layout.report, sequence) : undefined;
    // After the reads, so that nothing read from a dead or newly booted board is believed.
    this.requireSameBoot();
    this.work();
    if (!report) return;
    this.sequence = sequence;
    this.events.reported(this.session, report);
  }

  private requireSameBoot(): void {
    const bootId = this.registers.read(BOARD.bootId);
    if (this.registers.read(HEADER.type) === ALL_ONES) throw new UnmetError(GONE);
    if (bootId !== this.layout.welcome.bootId) throw new UnmetError('the board was reset');
  }

  /** The board takes one command at a time, and may still be busy with the last host's. */
  private work(): void {
    while (this.registers.read(this.layout.command + COMMAND.answered) === this.doorbell) {
      const { ringing } = this;
      this.ringing = undefined;
      const message = ringing ?? this.waiting.shift();
      if (!message) return;
      if (ringing) this.collect(message);
      else this.begin(message);
    }
  }

  private begin(message: HostMessage): void {
    const { request } = message;
    if (request.kind === 'hello' && request.version !== PROTOCOL_VERSION)
      this.reply(message, 'wrong-version');
    else if (request.kind === 'hello') this.ring(message, CODE.ping);
    else if (message.session !== this.session) this.reply(message, 'no-session');
    else if (request.kind === 'write') this.copy(message, request);
    else if (request.kind === 'ping' || request.kind === 'commit' || request.kind === 'reboot')
      this.ring(message, CODE[request.kind]);
    else this.reply(message, 'unsupported');
  }

  private copy(message: HostMessage, { frame, offset, data }: Extract<Request, { kind: 'write' }>): void {
    const { registers, layout } = this;
    // Banks are written in whole words, and cannot be read back.
    if (offset % 4 !== 0 || offset + data.length > layout.welcome.limits.bankBytes) {
      this.reply(message, offset % 4 === 0 ? 'too-large' : 'unsupported');
      return;
    }
    registers.writeBytes(bankOffset(layout, frame) + offset, data);
    this.reply(message, 'ok', offset + data.length);
  }

  private ring(message: HostMessage, code: number): void {
    const { registers } = this;
    const { command, welcome } = this.layout;
    const { request } = message;
    if (request.kind === 'commit') {
      registers.write64(command + COMMAND.frame, request.frame);
      registers.write(command + COMMAND.length, request.length);
      registers.write(command + COMMAND.crc, request.crc);
    }
    registers.write(command + COMMAND.bootId, request.kind === 'commit' ? request.bootId : welcome.bootId);
    registers.write(command + COMMAND.code, code);
    this.ringing = message;
    this.doorbell = (this.doorbell + 1) >>> 0;
    registers.write(command + COMMAND.doorbell, this.doorbell);
  }

  private collect(message: HostMessage): void {
    const { registers } = this;
    const { command } = this.layout;
    const { request } = message;
    const result = RESULTS.at(registers.read(command + COMMAND.result)) ?? 'unknown';
    this.time = {
      frame: Number(BigInt.asUintN(53, registers.read64(command + COMMAND.answerFrame))),
      slot: registers.read(command + COMMAND.answerSlot),
    };
    this.requireSameBoot();
    if (request.kind === 'hello') this.session = message.session;
    this.reply(message, result, request.kind === 'commit' && result === 'ok' ? request.length : 0);
  }

  private reply({ session, sequence, request }: HostMessage, result: Reply['result'], received = 0): void {
    const welcome = request.kind === 'hello' ? this.layout.welcome : undefined;
    this.events.replied(session, { kind: 'reply', sequence, result, received, welcome, ...this.time });
  }
}
