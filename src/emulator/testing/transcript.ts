// The TypeScript twin of firmware-bridge/tests/transcript.c: the same board, traffic source and script format.
import { VirtualClock } from '../../link/virtual-clock.js';
import { Board } from '../board.js';

export const BOOT_ID = 0x0b007001;
const PORTS = 16;
const LINE_CELLS = 10_000;

const FABRICS = {
  cards: {},
  circuit: {},
  planes: { planes: 3 },
  'per-port': { switching: 'per-port' },
  'per-input': { switching: 'per-input' },
  hybrid: { packetCells: 1000 },
};
export const SHAPES = Object.keys(FABRICS);

export function describeShape(shape) {
  const circuit = {
    reconfigSlots: 40,
    planes: 1,
    switching: 'simultaneous',
    tableDepth: 32,
    packetCells: 0,
    ...FABRICS[shape],
  };
  const cards = { blockCells: 8, accessSlots: 8, headCells: 120, tailCells: 113, memoryCells: 400_000 };
  return {
    identity: 'golden',
    firmware: 'golden',
    canReboot: false,
    limits: { banks: 2, bankBytes: 4096, messageBytes: 256, windowBytes: 1024, linkBytesPerSecond: 0 },
    geometry: {
      ports: PORTS,
      frameNanoseconds: 20e6,
      frameSlots: 20_000,
      lineCells: LINE_CELLS,
      queueCells: 200_000,
      circuit,
      buffer: shape === 'cards' ? cards : undefined,
    },
  };
}

/** Takes a script a line at a time, and keeps the board's messages as lines. A slot is a microsecond. */
export class ScriptedBoard {
  sent = [];
  #clock = new VirtualClock();
  #random = 1;
  #hasTraffic = false;

  constructor(shape) {
    this.board = new Board(describeShape(shape), {
      clock: this.#clock,
      random: { uint32: () => BOOT_ID },
      clockDrift: 0,
      emulation: { seed: 1, load: 0, faults: {} },
      transmit: (bytes) => this.sent.push(`board ${Buffer.from(bytes).toString('hex')}`),
      isLineBehind: () => false,
      arrivals: (runsProgram) => this.#arrivals(runsProgram),
      frameBegan() {},
    });
  }

  take(line) {
    const [word, value] = line.split(' ');
    // A hair into the slot, so that rounding cannot put it in the one before.
    if (word === 'at') this.#clock.advanceTo(Number(value) + 0.01);
    if (word === 'host') this.board.receive(Buffer.from(value, 'hex'));
  }

  #arrivals(runsProgram) {
    this.#hasTraffic ||= runsProgram;
    if (!this.#hasTraffic) return undefined;
    const cells = new Float64Array(PORTS ** 2);
    const era = Math.floor((this.board.frame + 1) / 32) % PORTS;
    for (let input = 0; input < PORTS; input++) {
      for (const flow of [1, 2]) {
        this.#random = (Math.imul(this.#random, 1664525) + 1013904223) >>> 0;
        cells[input * PORTS + ((input + flow * (era + 1)) % PORTS)] +=
          (this.#random >>> 8) % (LINE_CELLS / 4 + 1);
      }
    }
    return cells;
  }
}
