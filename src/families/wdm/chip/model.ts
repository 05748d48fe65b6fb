import type { Emulation, Section, Tables } from '../../../contract/board.js';
import type { DataPlane } from '../../../contract/driver.js';
import type { Queues } from '../../../contract/queues.js';
import { InputError, quote } from '../../../kernels/errors.js';
import { Random } from '../../../kernels/random.js';
import type { RouteTable, Wiring } from '../checker-routes.js';
import { CHIP_COUNT_NAMES, chipCountsOf, lostOf } from './counts.js';
import { Network } from './network.js';
import { RouteCodec, unpackDrill } from './tables.js';
import { endsOf, nameOfEnd, packLinks, packRings, wiringOf, type ChipShape } from './wiring.js';

const MOST_ROUTER_SLOTS = 2 ** 16;

type Fate = 'delivered' | 'blocked' | 'darkened' | 'unrouted' | 'overtook';

/** A network-on-chip as the emulator runs it. A burst lasts a slot, and goes wherever the pushed tables say. */
export class ChipModel implements DataPlane {
  private readonly wiring: Wiring;
  private readonly rings: Uint32Array;
  private readonly codec: RouteCodec;
  private readonly random: Random;
  private readonly failures: { end: number; frame: number; until: number }[];
  private readonly cut = new Set<number>();
  private readonly routes = new Map<number, RouteTable>();
  private readonly hashes: Uint32Array;
  private readonly counts = chipCountsOf(CHIP_COUNT_NAMES.map(() => 0));
  private readonly litHops: Uint32Array;
  /** By end left: a bit for each wavelength that is booked in this slot. */
  private readonly booked: Int32Array;
  private offered = 0;
  private frames = 0;

  constructor(
    private readonly shape: ChipShape,
    private readonly slots: number,
    queues: Queues,
    private readonly emulation: Emulation,
  ) {
    if (!emulation.chip) throw new InputError('an emulated chip needs emulator.chip, with its topology');
    if (shape.routers * slots > MOST_ROUTER_SLOTS)
      throw new InputError(
        `an emulated chip takes at most ${MOST_ROUTER_SLOTS} routers × slots a frame; lower board.lineRate`,
      );
    const network = new Network({ ...emulation.chip, failedLinks: [] });
    const ends = endsOf(network, shape);
    this.failures = emulation.chip.failures.map(({ link, frame, until = Infinity }) => {
      const found = [...ends].find(([port]) => port.peer && network.nameOf(port) === link);
      if (!found) throw new InputError(`no link of the chip ends at ${quote(link)}`);
      return { end: found[1], frame, until };
    });
    this.wiring = wiringOf(ends, shape);
    this.rings = packRings(this.wiring);
    this.codec = new RouteCodec(shape);
    this.random = new Random(emulation.seed);
    this.hashes = new Uint32Array(shape.routers);
    this.litHops = new Uint32Array(shape.wavelengths);
    this.booked = new Int32Array(shape.routers * shape.ports);
    queues.include(() => ({
      offered: BigInt(this.offered),
      delivered: BigInt(this.counts.delivered),
      dropped: BigInt(lostOf(this.counts)),
      queued: 0n,
    }));
  }

  load(sections: readonly Section[]): () => void {
    const { ports, peer, rings } = this.wiring;
    const [tables, drill] = [this.codec.unpack(sections), unpackDrill(sections)];
    for (const { ways } of tables) {
      const wrong = ways.findIndex((list, entry) => list.some((port) => rings[entry * ports + port] < 0));
      if (wrong >= 0) throw new InputError(`a way from ${nameOfEnd(wrong, ports)} has no crossing`);
    }
    if (drill && drill.end >= peer.length) throw new InputError('the drill names no port of the chip');
    return () => {
      for (const table of tables) {
        this.routes.set(table.destination, table);
        this.hashes[table.destination] = this.codec.hashOf(table);
      }
      if (drill?.isCut && peer[drill.end] >= 0) this.cut.add(drill.end);
      else if (drill) for (const end of [drill.end, peer[drill.end]]) this.cut.delete(end);
      this.playFallback();
    };
  }

  /** The tables hold until they are replaced. Like a tester that waits for link-up, a source waits for the first. */
  playFallback(): void {
    const { random, counts, emulation } = this;
    const { routers } = this.shape;
    this.breakLinks();
    for (const end = counts.slots + this.slots; counts.slots < end; counts.slots++) {
      this.booked.fill(0);
      for (let turn = 0; turn < routers; turn++) {
        const source = (counts.slots + turn) % routers;
        const table = this.routes.get((source + 1 + random.below(routers - 1)) % routers);
        if (random.unit() >= emulation.load || !table) continue;
        this.offered++;
        counts[this.send(source, table)]++;
      }
    }
  }

  tables(): Tables {
    return {
      'chip-links': packLinks(this.wiring),
      'chip-rings': this.rings,
      'route-hashes': this.hashes.slice(),
      'chip-counts': Uint32Array.from([
        ...CHIP_COUNT_NAMES.map((name) => this.counts[name]),
        ...this.litHops,
      ]),
    };
  }

  private breakLinks(): void {
    const { peer, isDead } = this.wiring;
    const now = this.frames++;
    const failed = this.failures.flatMap(({ end, frame, until }) => (frame <= now && now < until ? end : []));
    isDead.fill(0);
    for (const end of [...failed, ...this.cut]) isDead[end] = isDead[peer[end]] = 1;
  }

  /** A burst keeps the wavelength that it leaves its source on. Routers cannot tell that a link is dead. */
  private send(source: number, { destination, ways, offsets }: RouteTable): Fate {
    const { ports, peer, isDead, rings } = this.wiring;
    const { booked, counts } = this;
    let usable = 2 ** this.shape.wavelengths - 1;
    for (let entry = source * ports, hops = 0, lit = 0; ; hops++) {
      const first = entry - (entry % ports);
      const port = ways[entry].find((each) => each === 0 || (usable & ~booked[first + each]) !== 0);
      if (port === undefined) return ways[entry].length === 0 ? 'unrouted' : 'blocked';
      lit += rings[entry * ports + port];
      if (port === 0) {
        if (first !== destination * ports) return 'unrouted';
        counts.hops += hops;
        counts.rings += lit;
        counts.offsets += offsets[source];
        return 'delivered';
      }
      if (hops === offsets[source]) return 'overtook';
      const free = usable & ~booked[first + port];
      // If every source took the lowest free wavelength, they would meet on it further on.
      const preferred = free & (-1 << this.random.below(this.shape.wavelengths)) || free;
      usable = preferred & -preferred;
      booked[first + port] |= usable;
      this.litHops[31 - Math.clz32(usable)]++;
      if (peer[first + port] < 0 || isDead[first + port]) return 'darkened';
      entry = peer[first + port];
    }
  }
}
