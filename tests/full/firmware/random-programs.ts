import { cardBoardOf } from '../../../src/families/buffer/cards/board.js';
import { CardCodec } from '../../../src/families/buffer/cards/codec.js';
import { planRefills } from '../../../src/families/buffer/cards/refill-planner.js';
import { Runs } from '../../../src/families/buffer/cards/runs.js';
import { TableCodec } from '../../../src/families/circuit/loop/table.js';
import { circuitBoardOf } from '../../../src/families/circuit/part.js';
import { hashOf } from '../../../src/kernels/hash.js';
import { packProgram } from '../../../src/protocol/program.js';

/** Favours the edges: no configurations, a full table, lengths of 0 and 1, and a frame filled to its last slot. */
function randomPlane({ ports, frameSlots, reconfigSlots, tableDepth }, random) {
  const most = Math.min(tableDepth, Math.floor(frameSlots / reconfigSlots));
  const count = [0, 1, most, random.below(most + 1), random.below(Math.min(most, 6) + 1)][random.below(5)];
  let spare = frameSlots - count * reconfigSlots;
  const configurations = Array.from({ length: count }, (_, index) => {
    const isFilling = index === count - 1 && random.below(2) === 0;
    const slots = isFilling
      ? spare
      : Math.min(spare, [0, 1, random.below(1 + Math.floor((2 * spare) / count))][random.below(3)]);
    spare -= slots;
    const outputs = Int32Array.from({ length: ports }, (__, port) => port);
    random.shuffle(outputs, ports);
    return { slots, outputs: Array.from(outputs, (output) => (random.below(4) === 0 ? -1 : output)) };
  });
  return { configurations };
}

function cardSections(board, plane, credits, random) {
  const codec = new CardCodec(board);
  const header = { basis: hashOf(credits), leadInSlots: random.below(3), wholeBlocks: random.below(4) === 0 };
  const runs = new Runs(board.ports).load(plane, board.reconfigSlots, header.leadInSlots);
  const waiting = Float64Array.from(credits, () => random.below(2) * random.below(3000));
  planRefills(runs, waiting, credits.slice(), board.blockCells, header.wholeBlocks);
  const limits = Array.from({ length: board.ports }, () => random.below(8000));
  return [codec.packRefills(header, runs), codec.packLimits(limits)].filter(() => random.below(4) > 0);
}

/** Half of them are then damaged in one section, which may or may not leave them valid. */
export function randomProgram(geometry, random, credits) {
  const board = circuitBoardOf(geometry);
  const planes = Array.from({ length: board.planes }, () =>
    randomPlane(
      { ...board, tableDepth: Math.min(board.tableDepth, board.switching === 'simultaneous' ? 64 : 8) },
      random,
    ),
  );
  const packetGrants = Array.from({ length: board.packetCells > 0 ? random.below(9) : 0 }, (_, input) => ({
    input,
    output: random.below(board.ports),
    cells: random.below(board.packetCells),
  }));
  const sections = new TableCodec(board).pack({ planes, packetGrants });
  if (geometry.buffer) sections.push(...cardSections(cardBoardOf(geometry), planes[0], credits, random));
  const { kind, payload } = sections[random.below(sections.length)];
  const damage = random.below(10);
  if (damage < 3) payload[random.below(payload.length)] ^= 1 << random.below(8);
  const resized = { 3: payload.subarray(0, -1), 4: Buffer.concat([payload, Uint8Array.of(0)]) }[damage];
  return packProgram(
    sections.map((each) => (each.kind === kind && resized ? { kind, payload: resized } : each)),
  );
}
