import { randomInt } from 'node:crypto';
import type { Section } from '#dist/contract/board.js';
import type { Configuration, PacketGrant } from '#dist/contract/schedule.js';
import { TableCodec } from '#dist/families/circuit/loop/table.js';
import { circuitBoardOf } from '#dist/families/circuit/part.js';
import { planTable } from '#dist/families/delay-line/cycle-planner.js';
import { packTable } from '#dist/families/delay-line/cycle-table.js';
import { IDLE } from '#dist/families/delay-line/design.js';
import { interchangeOf, type Interchange } from '#dist/families/delay-line/interchange.js';
import type { Places } from '#dist/families/delay-line/part.js';
import { randomTraffic } from '#dist/families/delay-line/patterns.js';
import { packPiece } from '#dist/families/load-balanced/racks/messages.js';
import { PolicerCodec } from '#dist/families/quasi-circuit/policers.js';
import { packPattern } from '#dist/families/wdm/board/sections.js';
import { packDrill } from '#dist/families/wdm/chip/tables.js';
import { applies } from '#dist/hil/scenario.js';
import type { Welcome } from '#dist/protocol/messages.js';
import { packProgram } from '#dist/protocol/program.js';

/** A program with these configurations on the last plane, in whichever form the board takes. */
export function circuitProgram(
  { geometry }: Welcome,
  configurations: Configuration[],
  packetGrants: PacketGrant[] = [],
  moreSections: Section[] = [],
): Uint8Array {
  const board = circuitBoardOf(geometry);
  if (!board) return packProgram(moreSections);
  const planes = Array.from({ length: board.planes }, (_, plane) => ({
    configurations: plane === board.planes - 1 ? configurations : [],
  }));
  return packProgram([...new TableCodec(board).pack({ planes, packetGrants }), ...moreSections]);
}

export function onePair({ geometry: { ports } }: Welcome, queue: number, slots: number): Configuration {
  return { slots, outputs: new Array<number>(ports).fill(-1).with(Math.floor(queue / ports), queue % ports) };
}

/** A permutation, or traffic of a line's class that leaves inside its cycle. */
export function somePlaces({ construction, slots, isLine }: Interchange): Places {
  const headers = randomTraffic(construction, slots, randomInt(2 ** 32)).arrivals.flat();
  if (!isLine) return headers;
  return headers.map((delay, slot) => (delay === IDLE || slot + delay >= slots ? null : slot + delay));
}

/** A small valid program, most likely unlike the last. A family that is not a circuit fabric adds its own here. */
export function someProgram(board: Welcome): Uint8Array {
  const { ports, frameSlots, circuit } = board.geometry;
  if (!circuit && board.geometry.chassis) {
    // A piece that follows on from nothing is ignored.
    const piece = { hash: randomInt(2 ** 32), totalBytes: 9, offset: 1, bytes: new Uint8Array(8) };
    return packProgram([{ kind: 'epoch', payload: packPiece(piece) }]);
  }
  if (!circuit && board.geometry.wdmSwitch)
    return packProgram([packPattern(['', 'random', 'bursty'][randomInt(3)])]);
  if (!circuit && board.geometry.chip)
    return packProgram([packDrill({ end: randomInt(ports), isCut: false })]);
  if (!circuit && board.geometry.quasiCircuit) {
    const { innerCells } = board.geometry.quasiCircuit;
    const codec = new PolicerCodec(board.geometry, innerCells);
    const rates = new Uint32Array(ports ** 2).with(
      randomInt(ports ** 2),
      randomInt(board.geometry.lineCells),
    );
    const capacities = new Array<number>(codec.levels - 1).fill(innerCells);
    return packProgram([codec.pack({ splitting: 'per-switch', capacities, rates })]);
  }
  if (!circuit && board.geometry.interchange) {
    const interchange = interchangeOf(board.geometry.interchange);
    return packProgram([packTable(interchange, planTable(interchange, somePlaces(interchange)))]);
  }
  applies(circuit, 'the suite knows no harmless program for this board');
  const slots = randomInt(1, 1 + frameSlots - circuit.reconfigSlots);
  return circuitProgram(board, [onePair(board, randomInt(ports ** 2), slots)]);
}
