import { randomInt } from 'node:crypto';
import { packProgram } from '../../src/protocol/program.js';
import { circuitBoardOf } from '../../src/systems/circuit/fabric.js';
import { TableCodec } from '../../src/systems/circuit/table.js';

/** A program with these configurations on the last plane, in whichever form the board takes. */
export function circuitProgram({ geometry }, configurations, packetGrants = [], moreSections = []) {
  const board = circuitBoardOf(geometry);
  const planes = Array.from({ length: board.planes }, (_, plane) => ({
    configurations: plane === board.planes - 1 ? configurations : [],
  }));
  return packProgram([...new TableCodec(board).pack({ planes, packetGrants }), ...moreSections]);
}

export function onePair({ geometry }, input, output, slots) {
  return { slots, outputs: new Array(geometry.ports).fill(-1).with(input, output) };
}

/** A small valid program, most likely unlike the last. */
export function someProgram(board) {
  const { ports, frameSlots, circuit } = board.geometry;
  return circuitProgram(board, [
    onePair(board, randomInt(ports), randomInt(ports), randomInt(1, 1 + frameSlots - circuit.reconfigSlots)),
  ]);
}
