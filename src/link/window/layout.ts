// Finds the blocks of a board's window, and reads what they say of the board.
import { SWITCHING_MODES } from '../../contract/schedule.js';
import { UnmetError } from '../../kernels/errors.js';
import { decodeWelcome } from '../../protocol/codec.js';
import { framedBytes } from '../../protocol/framing.js';
import type { Welcome } from '../../protocol/messages.js';
import { BOARD, CIRCUIT, COMMAND, HEADER, PARTS, REPORT } from '../generated/registers.js';
import { ALL_ONES, wordsFor, type Registers } from './registers.js';

export interface Block {
  readonly type: number;
  readonly version: number;
  readonly offset: number;
}

export interface Layout {
  readonly blocks: readonly Block[];
  /** The offsets of the two blocks that are used in every frame. */
  readonly command: number;
  readonly report: number;
  readonly banksOffset: number;
  readonly welcome: Welcome;
}

export const GONE = 'it reads all ones: the device has left the bus, lost power or is being programmed';
export const TEXT_BYTES = 32;
/** A window has no messages. This only sets how the two ends cut a program or a table on their own sides. */
export const CHUNK_LIMITS = {
  messageBytes: 60_000,
  windowBytes: 64 * framedBytes(60_000),
  linkBytesPerSecond: 0,
};
const MOST_BLOCKS = 256;

/** Throws an UnmetError that says what is wrong with the window. */
export function discover(registers: Registers): Layout {
  const blocks = walk(registers);
  const find = ({
    blockType,
    blockVersion,
    size,
  }: typeof PARTS | typeof BOARD | typeof CIRCUIT | typeof COMMAND | typeof REPORT): number | undefined => {
    const block = blocks.find(({ type }) => type === blockType);
    if (block && block.version !== blockVersion) {
      const older = block.version < blockVersion ? 'the board' : 'Heddle';
      throw new UnmetError(
        `its ${typeName(blockType)} block has version ${block.version} and this Heddle reads ${blockVersion}; update ${older}`,
      );
    }
    if (block) requireInside(registers, `its ${typeName(blockType)} block`, block.offset, size);
    return block?.offset;
  };
  find(BOARD);
  const [command, report] = [find(COMMAND), find(REPORT)];
  if (command === undefined || report === undefined)
    throw new UnmetError('it has no command or no report block');
  const welcome = describe(registers, command, find(CIRCUIT), find(PARTS));
  if (welcome.bootId === 0) throw new UnmetError('the board is starting, or is held in reset');
  const banksOffset = registers.read(command + COMMAND.banksOffset);
  const { banks, bankBytes } = welcome.limits;
  requireInside(registers, 'its banks', banksOffset, banks * 4 * wordsFor(bankBytes));
  return { blocks, command, report, banksOffset, welcome };
}

export function bankOffset({ banksOffset, welcome: { limits } }: Layout, frame: number): number {
  return banksOffset + (frame % limits.banks) * 4 * wordsFor(limits.bankBytes);
}

export function typeName(type: number): string {
  const text = Buffer.from(Uint32Array.of(type).buffer).toString('latin1');
  return /^\w{4}$/.test(text) ? text : `0x${type.toString(16).padStart(8, '0')}`;
}

export function requireInside(registers: Registers, what: string, offset: number, bytes: number): void {
  if (offset % 4 !== 0 || offset + bytes > registers.bytes)
    throw new UnmetError(
      `${what} at byte ${offset} would be unaligned or outside its ${registers.bytes} bytes`,
    );
}

function walk(registers: Registers): Block[] {
  const first = registers.read(HEADER.type);
  if (first === ALL_ONES) throw new UnmetError(GONE);
  if (first !== BOARD.blockType)
    throw new UnmetError(`it starts with ${typeName(first)} and not HDDL; check the BAR and the bitstream`);
  const span = registers.read(BOARD.windowBytes);
  if (span > registers.bytes)
    throw new UnmetError(
      `it is short: the board's registers span ${span} bytes, and it has ${registers.bytes}`,
    );
  const blocks: Block[] = [];
  let offset = 0;
  do {
    requireInside(registers, 'a block', offset, HEADER.size);
    if (blocks.length === MOST_BLOCKS) throw new UnmetError('its list of blocks does not end');
    const [type, version, next] = registers.readWords(offset, 3);
    blocks.push({ type, version, offset });
    offset = next;
  } while (offset !== 0);
  return blocks;
}

function describe(registers: Registers, command: number, circuit?: number, parts?: number): Welcome {
  const text = (offset: number): string => registers.readBytes(offset, TEXT_BYTES).toString().split('\0')[0];
  return {
    version: registers.read(BOARD.protocol),
    bootId: registers.read(BOARD.bootId),
    identity: text(BOARD.identity),
    firmware: text(BOARD.firmware),
    canReboot: registers.read(BOARD.canReboot) === 1,
    limits: {
      ...CHUNK_LIMITS,
      banks: registers.read(command + COMMAND.banks),
      bankBytes: registers.read(command + COMMAND.bankBytes),
    },
    geometry: {
      ...(parts === undefined ? {} : readParts(registers, parts).geometry),
      ports: registers.read(BOARD.ports),
      frameNanoseconds: Math.min(Number.MAX_SAFE_INTEGER, Number(registers.read64(BOARD.frameNanoseconds))),
      frameSlots: registers.read(BOARD.frameSlots),
      lineCells: registers.read(BOARD.lineCells),
      queueCells: registers.read(BOARD.queueCells),
      ...(circuit !== undefined && {
        circuit: {
          reconfigSlots: registers.read(circuit + CIRCUIT.reconfigSlots),
          planes: registers.read(circuit + CIRCUIT.planes),
          switching: SWITCHING_MODES[registers.read(circuit + CIRCUIT.switching)],
          tableDepth: registers.read(circuit + CIRCUIT.tableDepth),
          packetCells: registers.read(circuit + CIRCUIT.packetCells),
        },
      }),
    },
  };
}

function readParts(registers: Registers, block: number): Welcome {
  const bytes = registers.read(block + PARTS.bytes);
  requireInside(registers, 'its description of parts', block + PARTS.welcome, 4 * wordsFor(bytes));
  try {
    return decodeWelcome(registers.readBytes(block + PARTS.welcome, bytes));
  } catch {
    throw new UnmetError('its description of parts is not an encoded Welcome');
  }
}
