// How a line card's small memory is best shared: each rule's loss beside an ideal push-out of the longest queue.
import { Simulation } from '#dist/app/simulation.js';
import type { Queues } from '#dist/contract/queues.js';
import { sum } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { largestWhere } from '#dist/kernels/search.js';
import { boardWith, hotSpot, withTrafficFiles, type Changes } from './support/boards.js';
import { heading, range, startTable, verdict } from './support/report.js';

const PORTS = 16;
const FRAMES = 1000;
const CELL_BYTES = 512;
/** What a line brings in a frame. */
const FRAME_BYTES = 25e6;
const RULES = ['planned', 'dynamic', 'static', 'none'];

/** Each input sends in bursts to one output at a time, and is idle half the time. */
function bursts(seed: number, meanFrames: number, beside: Float64Array): Float64Array[] {
  const random = new Random(seed);
  const targets = new Int32Array(PORTS).fill(-1);
  return range(FRAMES).map(() => {
    const matrix = beside.slice();
    targets.forEach((_, input) => {
      if (random.unit() < 1 / meanFrames) targets[input] = random.unit() < 0.5 ? random.below(PORTS) : -1;
      if (targets[input] >= 0) matrix[input * PORTS + targets[input]] += 0.6;
    });
    return matrix;
  });
}

/** The load that makes a replay take the values as shares of the line rate. */
function peakOf(matrices: readonly Float64Array[]): number {
  const lineSums = (matrix: Float64Array, port: number): number[] => [
    sum(range(PORTS).map((other) => matrix[port * PORTS + other])),
    sum(range(PORTS).map((other) => matrix[other * PORTS + port])),
  ];
  return Math.max(
    ...matrices.map((matrix) => Math.max(...range(PORTS).flatMap((port) => lineSums(matrix, port)))),
  );
}

/** Takes every cell, and then cuts the longest queues until the card's memory holds the rest. No real card can. */
function pushOut(queues: Queues, memoryCells: number): void {
  if (!queues.gate) return;
  queues.gate.admit = (arrivals) => {
    for (let first = 0; first < arrivals.length; first += PORTS) {
      const wanted = range(PORTS, first).map((queue) => queues.cells[queue] + arrivals[queue]);
      const level = largestWhere(
        memoryCells,
        (most) => sum(wanted.map((cells) => Math.min(cells, most))) <= memoryCells,
      );
      wanted.forEach(
        (cells, output) => (arrivals[first + output] = Math.min(cells, level) - queues.cells[first + output]),
      );
    }
  };
}

function lossWith(changes: Changes, memoryBytes: number, rule: string): number {
  const isIdeal = rule === 'push-out';
  const simulation = new Simulation(
    boardWith('line-cards', {
      ...changes,
      'board.speedup': 1,
      'board.buffer.memory': `${memoryBytes}B`,
      'board.buffer.limitTable': true,
      'control.buffer.limits': isIdeal ? 'none' : rule,
      'emulator.baud': 1e8,
    }),
  );
  const queues = simulation.emulator.board?.fabric.queues;
  if (isIdeal && queues) pushOut(queues, Math.floor(memoryBytes / CELL_BYTES));
  simulation.run(FRAMES);
  const { lossPercent, headMisses, violations } = simulation.result().stats;
  if (headMisses !== 0 || violations !== 0) throw new Error(`${rule} limits broke a check`);
  return Number(lossPercent);
}

export function benchLimits(seed: number): Promise<void> {
  heading('Loss in per cent, by how the cards share their memory');
  // Output 0 is offered twice its rate, and the others 0.3 of theirs.
  const hot = hotSpot(PORTS, 2 / 0.3).map((value) => (0.3 * value) / PORTS);
  const none = new Float64Array(PORTS * PORTS);
  const traffic = {
    'a hot output': [hot, hot],
    'bursts of 3 frames': bursts(seed, 3, none),
    'bursts of 10 frames': bursts(seed, 10, none),
    'a hot output and bursts of 5': bursts(seed, 5, hot),
  };
  return withTrafficFiles((write) => {
    const row = startTable(
      'traffic',
      'memory, frames',
      ...RULES,
      'ideal push-out',
      'beats dynamic and static',
    );
    for (const [name, matrices] of Object.entries(traffic)) {
      const changes = {
        'emulator.traffic': { file: write(matrices), framesPerMatrix: 1, load: peakOf(matrices) },
      };
      for (const frames of [1, 2, 4]) {
        const losses = [...RULES, 'push-out'].map((rule) => lossWith(changes, frames * FRAME_BYTES, rule));
        const [planned, dynamic, fixed] = losses;
        row(
          name,
          frames,
          ...losses.map((loss) => loss.toFixed(2)),
          verdict(planned <= Math.min(dynamic, fixed)),
        );
      }
    }
  });
}
