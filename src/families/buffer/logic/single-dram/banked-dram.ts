import type { BufferMeters } from '../../meters.js';
import { ADDRESS, BANK, BankScheduler, type BankGeometry } from './bank-scheduler.js';
import type { BlockStore } from './block-store.js';
import type { DramController } from './dram-controllers.js';

const [WANTED_QUEUE, WANTED_ADDRESS, WANTED_SLOT] = [0, 1, 2];

/**
 * CFDS's DRAM: two scheduler steps in b slots. A fetch takes the first step after it, and writes take the rest.
 * Queue q writes as stream q and reads as stream Q + q. Only blocks that enter DRAM turn a rotation, so a read
 * finds its write's bank, and cannot pass it.
 */
export class BankedDram implements DramController {
  private readonly scheduler: BankScheduler;
  /** By group, counting a block from its claim to its read. */
  private readonly usedBlocks: Int32Array;
  private readonly wanted: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly store: BlockStore,
    private readonly geometry: BankGeometry,
    firstGauge: number,
  ) {
    this.scheduler = new BankScheduler(meters, geometry, firstGauge);
    this.usedBlocks = meters.state.int32(geometry.groups);
    this.wanted = meters.state.int32(3, -1);
  }

  fetch(queue: number, address: number): void {
    this.wanted[WANTED_QUEUE] = queue;
    this.wanted[WANTED_ADDRESS] = address;
    this.wanted[WANTED_SLOT] = this.meters.slot;
  }

  step(slot: number): void {
    const { blockUnits } = this.store;
    if (slot % blockUnits === (blockUnits - 1) >> 1) this.issue(slot, this.offer());
    if (slot % blockUnits === blockUnits - 1) this.issue(slot, this.offer());
  }

  /** Steps the scheduler with the next request, and gives the stream that it issued. */
  private offer(): number {
    const { scheduler, store, wanted, usedBlocks } = this;
    const { queues, groups } = this.geometry;
    const fetched = wanted[WANTED_QUEUE];
    wanted[WANTED_QUEUE] = -1;
    if (fetched >= 0) return scheduler.step(queues + fetched, wanted[WANTED_ADDRESS]);
    const queue = store.tail.nextReady();
    if (queue >= 0 && usedBlocks[queue % groups] < Math.floor(store.capacityBlocks / groups)) {
      usedBlocks[queue % groups]++;
      return scheduler.step(queue, store.tail.claim(queue));
    }
    if (queue >= 0) store.refuseWrite();
    return scheduler.step(-1, 0);
  }

  private issue(slot: number, stream: number): void {
    const { store } = this;
    const { queues, groups, groupBanks } = this.geometry;
    const { issued } = this.scheduler;
    if (stream < 0) return;
    if (stream < queues) {
      store.write(stream, issued[ADDRESS], issued[BANK]);
      return;
    }
    // With one bank a group the access is shorter than the b slots after which the head has room.
    const landingSlot =
      groupBanks === 1
        ? this.wanted[WANTED_SLOT] + store.blockUnits
        : slot + Math.ceil((groupBanks * store.blockUnits) / 2);
    this.usedBlocks[(stream - queues) % groups]--;
    store.read(stream - queues, issued[ADDRESS], issued[BANK], landingSlot);
  }
}
