import type { ByteStream } from '../link/byte-stream.js';
import { BOARD, CODE, COMMAND } from '../link/generated/registers.js';
import { bankOffset, type Layout } from '../link/window/layout.js';
import type { Registers } from '../link/window/registers.js';
import { decodeBoardMessage, encodeHostMessage } from '../protocol/codec.js';
import { Deframer, frameMessage } from '../protocol/framing.js';
import {
  MAX_BOARD_MESSAGE_BYTES,
  PROTOCOL_VERSION,
  RESULTS,
  type Reply,
  type Request,
} from '../protocol/messages.js';
import { chunkBytes } from '../protocol/wire-cost.js';
import type { Board } from './board.js';
import type { Emulator } from './emulator.js';

const FOR_EVER_MS = 2 ** 32 - 1;

/** The doorbell in front of an emulated board. Behind them it keeps a session of its own with the firmware. */
export class WindowFront {
  private readonly stream: ByteStream;
  private board: Board | undefined;
  private bootId = 0;
  private session = 0;
  private sequence = 0;
  private ringing: { readonly doorbell: number; readonly sequence: number } | undefined;

  constructor(
    private readonly registers: Registers,
    private readonly layout: Layout,
    private readonly emulator: Emulator,
  ) {
    const deframer = new Deframer(MAX_BOARD_MESSAGE_BYTES, {
      message: (bytes) => {
        const { body } = decodeBoardMessage(bytes);
        if (body.kind === 'reply') this.onReply(body);
      },
      discarded: () => undefined,
    });
    this.stream = emulator.attach((bytes) => {
      deframer.push(bytes);
    });
  }

  /** Due whenever the doorbell changes or the emulator's clock has moved. */
  poll(): void {
    const { registers } = this;
    const { command } = this.layout;
    if (this.board !== this.emulator.board) this.followReboot();
    const doorbell = registers.read(command + COMMAND.doorbell);
    if (this.bootId === 0 || this.ringing || doorbell === registers.read(command + COMMAND.answered)) return;
    this.send(this.readCommand());
    this.ringing = { doorbell, sequence: this.sequence };
  }

  private followReboot(): void {
    this.board = this.emulator.board;
    this.ringing = undefined;
    this.registers.write(BOARD.bootId, (this.bootId = 0));
    this.greet();
  }

  private greet(): void {
    this.session++;
    this.send({ kind: 'hello', version: PROTOCOL_VERSION, silenceMilliseconds: FOR_EVER_MS });
  }

  private readCommand(): Request {
    const { registers, layout } = this;
    const { command, welcome } = layout;
    const [code, bootId] = [COMMAND.code, COMMAND.bootId].map((offset) => registers.read(command + offset));
    // Any command for another boot goes on as a Commit, which the firmware then refuses.
    if (code !== CODE.commit && bootId === this.bootId)
      return { kind: code === CODE.ping ? 'ping' : code === CODE.reboot ? 'reboot' : 'unknown' };
    const frame = Math.min(Number.MAX_SAFE_INTEGER, Number(registers.read64(command + COMMAND.frame)));
    const length = registers.read(command + COMMAND.length);
    const program = registers.readBytes(
      bankOffset(layout, frame),
      Math.min(length, welcome.limits.bankBytes),
    );
    const step = chunkBytes(welcome.limits);
    for (let offset = 0; offset < program.length; offset += step)
      this.send({ kind: 'write', frame, offset, data: program.subarray(offset, offset + step) });
    return { kind: 'commit', frame, length, crc: registers.read(command + COMMAND.crc), bootId };
  }

  private send(request: Request): void {
    this.sequence = (this.sequence + 1) >>> 0;
    this.stream.write(
      frameMessage(encodeHostMessage({ session: this.session, sequence: this.sequence, request })),
    );
  }

  private onReply({ sequence, result, frame, slot, welcome }: Reply): void {
    const { registers, ringing } = this;
    const { command } = this.layout;
    if (welcome && this.bootId === 0) {
      // Whatever was rung before this boot is not carried out.
      registers.write(command + COMMAND.answered, registers.read(command + COMMAND.doorbell));
      registers.write(BOARD.bootId, (this.bootId = welcome.bootId));
    }
    if (sequence !== ringing?.sequence) return;
    this.ringing = undefined;
    registers.write(command + COMMAND.result, RESULTS.indexOf(result));
    registers.write64(command + COMMAND.answerFrame, frame);
    registers.write(command + COMMAND.answerSlot, slot);
    registers.write(command + COMMAND.answered, ringing.doorbell);
    if (result === 'no-session') this.greet();
  }
}
