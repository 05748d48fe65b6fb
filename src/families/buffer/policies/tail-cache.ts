import { IYER } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { choice, type Parameters } from '../../../machines/setup.js';
import { mdqfQueueUnits, tailCacheUnits } from '../bounds.js';
import { defineDesign, QUEUES, type BufferLogic, type Stimulus } from '../design.js';
import { WRITE } from '../events.js';
import { BLOCK_BYTES, size } from '../logic/single-dram/parameter-specs.js';
import { requireSearchable, searchLargestFirst, searchSharedTail } from '../logic/single-dram/searches.js';
import {
  packetsInTurn,
  randomPackets,
  roundRobin,
  shrinkingSet,
  shrinkingSetPeak,
  slotsToAlign,
  type Sequence,
} from '../logic/single-dram/sequences.js';
import { requireSingleUnits } from '../logic/single-dram/stimulus.js';
import { ABSENT } from '../logic/single-dram/tagged-memory.js';
import { TailPool } from '../logic/single-dram/tail-pool.js';
import { Tournament } from '../logic/single-dram/tournament.js';
import type { Source } from '../machine.js';
import type { BufferMeters } from '../meters.js';

const WRITERS = ['shared', 'fixed-tick', 'static'];
const [SHARED, FIXED_TICK, STATIC] = [0, 1, 2];
const [TAIL_GAUGE, QUEUE_GAUGE] = [0, 1];
const [LAST_CHOSEN, PORT_FREE_SLOT] = [0, 1];

/** A tail cache alone, in front of a DRAM that never fills. */
class TailCache implements BufferLogic {
  private readonly pool: TailPool;
  /** What each static partition holds, counting a block until its write ends. */
  private readonly partitions: Tournament | undefined;
  private readonly scalars: Int32Array;

  constructor(
    private readonly parameters: Parameters,
    private readonly meters: BufferMeters,
  ) {
    const { queues, blockBytes, writer, tailBytes } = parameters;
    this.pool = new TailPool(meters, queues, blockBytes, tailBytes);
    this.partitions = writer === STATIC ? new Tournament(meters.state, queues) : undefined;
    this.scalars = meters.state.int32(2, -1);
  }

  get lastChosen(): number {
    return this.scalars[LAST_CHOSEN];
  }

  step(stimulus: Readonly<Stimulus>): void {
    if (stimulus.request >= 0)
      throw new InputError('a tail cache takes no requests; hsd is the whole buffer');
    requireSingleUnits(stimulus);
    const { meters, partitions, scalars } = this;
    const { blockBytes, writer } = this.parameters;
    const { slot } = meters;
    if (slot === scalars[PORT_FREE_SLOT]) partitions?.add(this.lastChosen, -blockBytes);
    if (stimulus.arrival >= 0) this.admit(stimulus.arrival);
    const queue = this.fullQueue();
    if (queue < 0) return;
    const isBusy = slot < scalars[PORT_FREE_SLOT];
    const isTurn = writer === SHARED || slot % blockBytes === blockBytes - 1;
    if (isBusy ? meters.strikes('bank-conflict') : isTurn) this.write(queue);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.pool.held, headUnits: 0 };
  }

  private admit(queue: number): void {
    const { meters, partitions, pool } = this;
    partitions?.add(queue, 1);
    const partitionBytes = partitions?.countOf(queue) ?? 0;
    pool.store(queue, partitionBytes <= this.parameters.queueBytes);
    meters.gauge(TAIL_GAUGE, pool.held);
    meters.gauge(QUEUE_GAUGE, partitionBytes);
  }

  private fullQueue(): number {
    const { partitions, pool } = this;
    if (!partitions) return pool.nextReady();
    const { winner } = partitions;
    return pool.hasBlock(winner) ? winner : -1;
  }

  private write(queue: number): void {
    const { meters, pool, scalars } = this;
    const { blockBytes } = this.parameters;
    const data = pool.drain(queue, pool.claim(queue), blockBytes);
    if (data !== ABSENT) meters.emit(WRITE, queue, data, blockBytes);
    scalars[LAST_CHOSEN] = queue;
    scalars[PORT_FREE_SLOT] = meters.slot + blockBytes;
  }
}

function safeTail({ queues, blockBytes, writer }: Parameters): number {
  if (writer === STATIC) return queues * mdqfQueueUnits(queues, blockBytes);
  return tailCacheUnits(queues, blockBytes) + (writer === FIXED_TICK ? blockBytes - 1 : 0);
}

function asArrivals(order: Sequence): Source {
  return (slot, stimulus) => {
    stimulus.arrival = order(slot);
  };
}

export const tailCache = defineDesign<TailCache>({
  id: 'tail-cache',
  summary: "Gathers each queue's arrivals in SRAM until they make a DRAM block.",
  guarantee: 'No overflow in Q(b-1)+1 shared bytes, or in b(3 + ln Q) for each queue.',
  source: IYER,
  parameters: [
    QUEUES,
    BLOCK_BYTES,
    choice('writer', 'a shared pool written at once, or only every b slots; or a partition a queue', WRITERS),
    size('tailBytes', 'the tail SRAM', safeTail),
    size('queueBytes', "each queue's partition, with the static writer", ({ queues, writer, tailBytes }) =>
      writer === STATIC ? Math.floor(tailBytes / queues) : 0,
    ),
  ],
  gauges: ['tailBytes', 'queueBytes'],
  faults: ['bank-conflict'],
  sample: { queues: 4, blockBytes: 3 },
  patterns: {
    random: ({ queues, blockBytes }, _, random) => asArrivals(randomPackets(queues, blockBytes, random)),
    // Timed so that the first block fills just after a tick.
    'fill-all': ({ queues, blockBytes }) =>
      asArrivals(roundRobin(queues, slotsToAlign(queues * (blockBytes - 1), blockBytes))),
    'round-robin': ({ queues }) => asArrivals(roundRobin(queues)),
    'shrinking-set': ({ queues, blockBytes }, cache) => asArrivals(shrinkingSet(queues, blockBytes, cache)),
    '65-byte': ({ queues }) => asArrivals(packetsInTurn(queues, 65)),
  },
  validate({ queues, writer, tailBytes, queueBytes }) {
    if (writer !== STATIC && queueBytes > 0) throw new InputError('queueBytes needs the static writer');
    if (queues * queueBytes > tailBytes)
      throw new InputError(
        `${queues} partitions of queueBytes ${queueBytes} do not fit in tailBytes ${tailBytes}`,
      );
  },
  bounds(parameters) {
    const { queues, writer } = parameters;
    const [parameter, shares] = writer === STATIC ? ['queueBytes', queues] : ['tailBytes', 1];
    return [{ parameter, safe: safeTail(parameters) / shares, gauge: parameter, isProven: true }];
  },
  worstCases(parameters) {
    const { queues, blockBytes, writer } = parameters;
    const { peak, slots } = shrinkingSetPeak(queues, blockBytes);
    return writer === STATIC
      ? [{ pattern: 'shrinking-set', slots, parameter: 'queueBytes', gauge: 'queueBytes', peak }]
      : [
          {
            pattern: 'fill-all',
            slots,
            parameter: 'tailBytes',
            gauge: 'tailBytes',
            peak: safeTail(parameters),
          },
        ];
  },
  rules: ({ queues, blockBytes, tailBytes }) => ({
    queues,
    blockUnits: blockBytes,
    banks: 1,
    accessSlots: blockBytes,
    separatePorts: true,
    tailUnits: tailBytes,
    headUnits: Infinity,
    leastLatencySlots: 0,
    mostLatencySlots: 0,
  }),
  sramBytes: ({ tailBytes }) => tailBytes,
  create: (parameters, meters) => new TailCache(parameters, meters),
  search({ queues, blockBytes, writer }) {
    requireSearchable({ queues, blockBytes }, 8);
    return writer === STATIC
      ? searchLargestFirst(queues, blockBytes, 'tail')
      : searchSharedTail(queues, blockBytes, writer === FIXED_TICK);
  },
});
