import { InputError } from '../../../../kernels/errors.js';
import type { BufferLogic, Stimulus } from '../../design.js';
import { ASSIGN, NO_NAME, REFUSAL, TRANSLATE } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { NONE } from '../free-list.js';
import { NameTable } from '../name-table.js';
import { STRANDED_GAUGE } from './block-store.js';
import type { Backlogs, Stock } from './buffer-patterns.js';
import { requireSingleUnits } from './stimulus.js';
import type { WholeBuffer } from './whole-buffer.js';

export const RENAMING_GAUGES = ['ownedNames', 'groupCells'];

/**
 * Logical queues in front of a buffer of physical ones, which never learns that a name has changed hands. A cell
 * counts against its group from its arrival to its delivery, so the DRAM has room for every block that is accepted.
 */
export class RenamedBuffer implements BufferLogic, Backlogs {
  readonly geometry: Stock;
  readonly names: NameTable;
  private readonly arrived: Int32Array;
  private readonly requested: Int32Array;
  private readonly renamed: Stimulus = { arrival: NONE, arrivalUnits: 1, request: NONE, requestUnits: 1 };

  constructor(
    private readonly meters: BufferMeters,
    private readonly physical: WholeBuffer,
    queues: number,
    private readonly groups: number,
    private readonly firstGauge: number,
  ) {
    const { state } = meters;
    const { queues: physicalQueues, blockUnits, queueUnits, dramBlocks } = physical.geometry;
    const groupCapacityUnits = Math.floor(dramBlocks / groups) * blockUnits;
    this.geometry = { queues, blockUnits, queueUnits };
    this.names = new NameTable(state, { queues, physicalQueues, groups, groupCapacityUnits });
    this.arrived = state.int32(queues);
    this.requested = state.int32(queues);
  }

  backlogOf(queue: number): number {
    return this.arrived[queue] - this.requested[queue];
  }

  step(stimulus: Readonly<Stimulus>): void {
    requireSingleUnits(stimulus);
    const { physical, renamed } = this;
    renamed.arrival = stimulus.arrival < 0 ? NONE : this.assign(stimulus.arrival);
    renamed.request = stimulus.request < 0 ? NONE : this.translate(stimulus.request);
    physical.step(renamed);
    if (physical.dueQueue >= 0) this.names.vacate(physical.dueQueue);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return this.physical.occupancy();
  }

  private assign(queue: number): number {
    const { meters, names } = this;
    // The physical buffer turns cells away only if it is undersized, and so holds blocks past their time.
    const { isRefusing } = this.physical;
    const name = isRefusing ? NONE : names.write(queue);
    if (name === NONE) {
      const strandedCells = isRefusing ? 0 : names.freeUnits;
      meters.emit(strandedCells > 0 ? NO_NAME : REFUSAL, queue, 0, 1);
      meters.gauge(STRANDED_GAUGE, Math.floor(strandedCells / this.geometry.blockUnits));
      return NONE;
    }
    meters.emit(ASSIGN, queue, this.arrived[queue]++, 1, name);
    meters.gauge(this.firstGauge, names.ownedNames);
    meters.gauge(this.firstGauge + 1, names.groupUnits[name % this.groups]);
    return name;
  }

  private translate(queue: number): number {
    const name = this.names.read(queue);
    if (name === NONE) throw new InputError(`queue ${queue} is asked for data that has not arrived`);
    this.meters.emit(TRANSLATE, queue, this.requested[queue]++, 1, name);
    return name;
  }
}
