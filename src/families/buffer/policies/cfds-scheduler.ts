import { GARCIA } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { count, type Parameters } from '../../../machines/setup.js';
import { defineDesign, QUEUES, type BufferLogic, type Stimulus } from '../design.js';
import { DELIVER, READ } from '../events.js';
import { ADDRESS, BANK, BankScheduler, SCHEDULER_GAUGES } from '../logic/single-dram/bank-scheduler.js';
import { asRequests } from '../logic/single-dram/head-patterns.js';
import { size } from '../logic/single-dram/parameter-specs.js';
import { requireSearchable, searchBankScheduler } from '../logic/single-dram/searches.js';
import { randomPackets } from '../logic/single-dram/sequences.js';
import type { BufferMeters } from '../meters.js';

/** The scheduler of cfds alone. A slot is one step, and a request is for a stream's next block. */
class SchedulerAlone implements BufferLogic {
  private readonly scheduler: BankScheduler;
  private readonly nextBlocks: Int32Array;
  /** The stream and block of each access under way, by its slot modulo the access time. */
  private readonly accesses: Int32Array;

  constructor(
    { queues, groups, groupBanks, registerLength }: Parameters,
    private readonly meters: BufferMeters,
  ) {
    const geometry = { queues, streams: queues, groups, groupBanks, registerLength };
    this.scheduler = new BankScheduler(meters, geometry, 0);
    this.nextBlocks = meters.state.int32(queues);
    this.accesses = meters.state.int32(2 * groupBanks, -1);
  }

  step({ arrival, request, requestUnits }: Readonly<Stimulus>): void {
    if (arrival >= 0 || requestUnits !== 1)
      throw new InputError('the scheduler takes only requests, of one block each; cfds is the whole buffer');
    const { accesses, meters, scheduler } = this;
    const at = (2 * meters.slot) % accesses.length;
    if (accesses[at] >= 0) meters.emit(DELIVER, accesses[at], accesses[at + 1], 1);
    accesses[at] = scheduler.step(request, request < 0 ? 0 : this.nextBlocks[request]++);
    accesses[at + 1] = scheduler.issued[ADDRESS];
    if (accesses[at] >= 0) meters.emit(READ, accesses[at], accesses[at + 1], 1, scheduler.issued[BANK]);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: 0, headUnits: 0 };
  }
}

const groupStreams = ({ queues, groups }: Parameters): number => Math.ceil(queues / groups);
const mostSkips = (parameters: Parameters): number =>
  (groupStreams(parameters) - 1) * (parameters.groupBanks - 1);
const safeRegister = (parameters: Parameters): number => mostSkips(parameters) + 1;

export const cfdsScheduler = defineDesign<SchedulerAlone>({
  id: 'cfds-scheduler',
  summary: 'The DRAM scheduler of cfds alone, driven one access a step.',
  guarantee:
    'With n streams to a group of r banks, a register of (n-1)(r-1)+1 always has a request to issue.',
  source: GARCIA,
  parameters: [
    { ...QUEUES, meaning: 'the streams; a cfds queue is two, its writes and its reads' },
    count('groupBanks', 'r, the banks of a group and the steps of an access', 1, 2 ** 12),
    count('groups', 'G, the groups of banks', 1, 2 ** 12, 1),
    { ...size('registerLength', 'L, the requests that the scheduler chooses among', safeRegister), least: 1 },
  ],
  gauges: SCHEDULER_GAUGES,
  faults: ['bank-conflict'],
  sample: { queues: 3, groupBanks: 3 },
  patterns: {
    random: ({ queues }, _, random) => asRequests(randomPackets(queues, 1, random)),
    'round-robin': (parameters) =>
      asRequests((slot) => (slot % groupStreams(parameters)) * parameters.groups),
  },
  bounds: (parameters) => [
    { parameter: 'registerLength', safe: safeRegister(parameters), gauge: 'registerDepth', isProven: true },
  ],
  worstCases(parameters) {
    const [peak, slots] = [safeRegister(parameters), 4 * groupStreams(parameters) * parameters.groupBanks];
    return peak > 1
      ? [{ pattern: 'round-robin', slots, parameter: 'registerLength', gauge: 'registerDepth', peak }]
      : [];
  },
  rules(parameters) {
    const { queues, groups, groupBanks, registerLength } = parameters;
    return {
      queues,
      blockUnits: 1,
      banks: groups * groupBanks,
      accessSlots: groupBanks,
      separatePorts: false,
      tailUnits: Infinity,
      headUnits: 0,
      leastLatencySlots: groupBanks,
      mostLatencySlots: registerLength - 1 + mostSkips(parameters) + groupBanks,
      mayReorder: true,
    };
  },
  sramBytes: () => 0,
  create: (parameters, meters) => new SchedulerAlone(parameters, meters),
  search(parameters) {
    const { queues, groups, groupBanks, registerLength } = parameters;
    requireSearchable({ queues, groupBanks, registerLength }, 8);
    return searchBankScheduler(groupStreams(parameters), groups, groupBanks, registerLength);
  },
});
