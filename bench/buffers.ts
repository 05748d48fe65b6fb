import { withTraffic } from '#dist/app/emulation.js';
import { Simulation } from '#dist/app/simulation.js';
import { QueueLedger } from '#dist/contract/queue-ledger.js';
import { ecqfHeadUnits, ecqfLookaheadSlots, mdqfQueueUnits } from '#dist/families/buffer/bounds.js';
import { headBound } from '#dist/families/buffer/cards/board.js';
import { CardStage } from '#dist/families/buffer/cards/stage.js';
import { TableCodec } from '#dist/families/circuit/loop/table.js';
import { createPlanner, runBuffer, sparseSkewed } from '#dist/index.js';
import { quantile } from '#dist/kernels/arrays.js';
import { boardWith } from './support/boards.js';
import { EPOCH_SLOTS } from './support/checked.js';
import { heading, range, startTable, verdict } from './support/report.js';
import { timed } from './support/timed.js';

export function benchRefills(seed: number): void {
  heading('Refill planning for 64 cards, beside auto on the same frame');
  const [ports, blockCells, frameSlots] = [64, 16, 1.5 * EPOCH_SLOTS];
  const fabric = {
    ports,
    frameSlots,
    reconfigSlots: 1000,
    planes: 1,
    switching: 'simultaneous',
    tableDepth: 64,
    packetCells: 0,
  } as const;
  const memories = {
    blockCells,
    accessSlots: 16,
    headCells: 1024,
    tailCells: 1024,
    memoryCells: 2 ** 24,
    queueCells: 2 ** 24,
  };
  const board = { ...fabric, ...memories, frameNanoseconds: 3e6, lineCells: EPOCH_SLOTS };
  const settings = boardWith('line-cards').control;
  const stage = new CardStage(board, settings, {
    leadFrames: 2,
    programBytes: Infinity,
    remedyFor: () => '',
  });
  const planner = createPlanner(fabric);
  const ledger = new QueueLedger(board, 2, () => undefined);
  const times = range(2000).map((frame) => {
    const waitingCells = sparseSkewed({ ports, epochCells: EPOCH_SLOTS, seed: seed + frame });
    const tables = {
      'queue-cells': Uint32Array.from(waitingCells),
      'head-credits': new Uint32Array(ports * ports),
      'card-counters': new Uint32Array(16),
    };
    const [schedule, autoMs] = timed(() => planner.plan(waitingCells));
    const earlier = new TableCodec(board).pack(schedule);
    const input = {
      frame,
      tables,
      earlier,
      pipeline: [frame - 2, frame - 1].filter((each) => each >= 0),
      grants: { ledger, planes: schedule.planes },
    };
    const [decision, planMs] = timed(() => stage.decide(input));
    const [violations, checkMs] = timed(() => stage.check(decision, input));
    if (violations.length > 0) throw new Error(violations[0]);
    return [autoMs, planMs, checkMs];
  });
  const [autoMs, planMs, checkMs] = range(3).map((column) =>
    quantile(
      times.slice(1000).map((row) => row[column]),
      0.5,
    ),
  );
  const row = startTable(
    'auto, ms',
    'refills and limits, packed, ms',
    'their check, ms',
    'both ÷ auto',
    'target',
  );
  row(
    autoMs.toFixed(3),
    planMs.toFixed(3),
    checkMs.toFixed(3),
    ((planMs + checkMs) / autoMs).toFixed(2),
    verdict(planMs + checkMs <= autoMs),
  );
}

export function benchCaches(seed: number): void {
  const [queues, blockCells] = [16, 8];
  heading(`The head cache of a card with ${queues} queues and blocks of ${blockCells} cells`);
  const row = startTable(
    'refills by',
    'proven enough, cells',
    'measured peak',
    'added delay, slots',
    'mean delay, frames',
  );
  const model = { queues, blockBytes: blockCells };
  const { drawnBytes } = runBuffer('mdqf', model, { pattern: 'shrinking-set' }).peaks;
  row(
    'mdqf, under its worst pattern',
    queues * mdqfQueueUnits(queues, blockCells),
    `${drawnBytes} drawn from one queue's part`,
    0,
    '',
  );
  const { headBytes } = runBuffer('ecqf', model, { pattern: 'round-robin' }).peaks;
  row(
    'ecqf, under its worst pattern',
    ecqfHeadUnits(queues, blockCells),
    headBytes,
    ecqfLookaheadSlots(queues, blockCells),
    '',
  );
  for (const wholeBlocks of [false, true]) {
    const config = withTraffic(boardWith('line-cards'), { seed });
    config.control.buffer.wholeBlocks = wholeBlocks;
    const simulation = new Simulation(config);
    simulation.run(5000);
    const { headPeakCells, headMisses, violations, meanDelayFrames } = simulation.result().stats;
    if (headMisses !== 0 || violations !== 0) throw new Error('the planned refills failed');
    const name = `the schedule${wholeBlocks ? ', in whole blocks' : ''}, over 5,000 demo frames`;
    const accessSlots = simulation.controller.commissioned?.board.geometry.buffer?.accessSlots ?? NaN;
    row(
      name,
      headBound({ ports: queues, blockCells }, wholeBlocks),
      Number(headPeakCells),
      accessSlots,
      Number(meanDelayFrames).toFixed(3),
    );
  }
}
