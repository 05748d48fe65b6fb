import { SWITCHING_MODES } from '../contract/schedule.js';
import { driversFor, withScheduling } from '../families/index.js';
import { sum } from '../kernels/arrays.js';
import { BOARD, CIRCUIT, COMMAND, HEADER, PARTS, REPORT } from '../link/generated/registers.js';
import { TEXT_BYTES, type Layout } from '../link/window/layout.js';
import { wordsFor, type Registers } from '../link/window/registers.js';
import { TABLE_HEADER_WORDS } from '../link/window/report.js';
import { encodeWelcome } from '../protocol/codec.js';
import { PROTOCOL_VERSION, type BoardDescription } from '../protocol/messages.js';

/** Where the emulator puts each block of its window. */
export class WindowLayout implements Layout {
  readonly blocks: Layout['blocks'][number][] = [];
  readonly welcome: Layout['welcome'];
  readonly command: number;
  readonly report: number;
  readonly banksOffset: number;
  bytes = 0;
  private readonly circuit: number | undefined;
  private readonly parts: number;
  private readonly encodedParts: Uint8Array;

  constructor(description: BoardDescription) {
    const { geometry, limits } = description;
    const tables = driversFor(geometry).flatMap((driver) => driver.reportedTables(withScheduling(geometry)));
    this.welcome = { ...description, version: PROTOCOL_VERSION, bootId: 0 };
    this.encodedParts = encodeWelcome({ ...this.welcome, geometry: { ...geometry, circuit: undefined } });
    this.place(BOARD);
    this.command = this.place(COMMAND);
    this.circuit = geometry.circuit && this.place(CIRCUIT);
    this.parts = this.place(PARTS, wordsFor(this.encodedParts.length));
    this.report = this.place(REPORT, sum(tables.map(({ values }) => TABLE_HEADER_WORDS + values)));
    this.banksOffset = this.bytes;
    this.bytes += limits.banks * 4 * wordsFor(limits.bankBytes);
  }

  /** Writes every register that never changes. The boot id is left at 0, and the first word comes last. */
  describeIn(registers: Registers): void {
    const { blocks, command, circuit, parts } = this;
    const { identity, firmware, canReboot, limits, geometry } = this.welcome;
    registers.writeFrom(0, new Uint32Array(this.banksOffset / 4));
    registers.write(BOARD.windowBytes, this.bytes);
    registers.write(BOARD.protocol, PROTOCOL_VERSION);
    registers.write(BOARD.canReboot, Number(canReboot));
    for (const name of ['ports', 'frameSlots', 'lineCells', 'queueCells'] as const)
      registers.write(BOARD[name], geometry[name]);
    registers.write64(BOARD.frameNanoseconds, geometry.frameNanoseconds);
    registers.writeBytes(BOARD.identity, Buffer.from(identity).subarray(0, TEXT_BYTES));
    registers.writeBytes(BOARD.firmware, Buffer.from(firmware).subarray(0, TEXT_BYTES));
    registers.write(command + COMMAND.banks, limits.banks);
    registers.write(command + COMMAND.bankBytes, limits.bankBytes);
    registers.write(command + COMMAND.banksOffset, this.banksOffset);
    if (geometry.circuit && circuit !== undefined) {
      for (const name of ['reconfigSlots', 'planes', 'tableDepth', 'packetCells'] as const)
        registers.write(circuit + CIRCUIT[name], geometry.circuit[name]);
      registers.write(circuit + CIRCUIT.switching, SWITCHING_MODES.indexOf(geometry.circuit.switching));
    }
    registers.write(parts + PARTS.bytes, this.encodedParts.length);
    registers.writeBytes(parts + PARTS.welcome, this.encodedParts);
    for (const [index, { type, version, offset }] of [...blocks.entries()].reverse()) {
      registers.write(offset + HEADER.next, blocks.at(index + 1)?.offset ?? 0);
      registers.write(offset + HEADER.version, version);
      registers.write(offset + HEADER.type, type);
    }
  }

  private place(block: { blockType: number; blockVersion: number; size: number }, arrayWords = 0): number {
    const offset = this.bytes;
    this.blocks.push({ type: block.blockType, version: block.blockVersion, offset });
    this.bytes += block.size + 4 * arrayWords;
    return offset;
  }
}
