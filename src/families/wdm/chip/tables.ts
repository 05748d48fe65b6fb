// One destination's routing table: how it is made, and how it crosses the wire.
import type { Section } from '../../../contract/board.js';
import { readSection } from '../../../contract/sections.js';
import { bitsFor, BitWriter, type BitReader } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import { hashOf } from '../../../kernels/hash.js';
import type { RouteTable } from '../checker-routes.js';
import type { Network, Port } from './network.js';
import type { ChipSettings } from './part.js';
import { Routes } from './routes.js';
import type { ChipShape } from './wiring.js';

/** The network is one from `networkOf`. */
export function planTable(
  network: Network,
  { routers, ports }: ChipShape,
  destination: number,
  { routing, sigma }: ChipSettings,
): RouteTable {
  const routes = new Routes(network, destination, routing === 'energy' ? 'energy' : 'hops', sigma);
  const numberOf = ({ name }: Port): number => (name === 'local' ? 0 : Number(name));
  const ways = Array.from({ length: routers * ports }, (): number[] => []);
  const offsets = new Array<number>(routers).fill(0);
  for (const entry of network.ports) {
    const next = routes.exit[entry.index];
    if (!next || next === entry) continue;
    const others = routing === 'adaptive' ? routes.candidates(entry).map(({ port }) => port) : [];
    ways[entry.router * ports + numberOf(entry)] = [...new Set([next, ...others])].map(numberOf);
    if (entry.name === 'local') offsets[entry.router] = routes.hops[entry.index];
  }
  return { destination, ways, offsets };
}

export class RouteCodec {
  /** Of one table. */
  readonly mostBytes: number;
  private readonly portBits: number;
  private readonly offsetBits: number;

  constructor(private readonly shape: ChipShape) {
    const { routers, ports } = shape;
    this.portBits = bitsFor(ports - 1);
    this.offsetBits = bitsFor(routers * ports);
    this.mostBytes = 1 + Math.ceil((routers * (this.offsetBits + ports * ports * this.portBits)) / 8);
  }

  hashOf(table: RouteTable): number {
    return hashOf(this.pack([table]).payload);
  }

  pack(tables: readonly RouteTable[]): Section {
    const bits = new BitWriter();
    bits.write(tables.length, 8);
    for (const { destination, offsets, ways } of tables) {
      bits.write(destination, 8);
      for (const offset of offsets) bits.write(offset, this.offsetBits);
      for (const list of ways) for (const value of [list.length, ...list]) bits.write(value, this.portBits);
    }
    return { kind: 'route-tables', payload: bits.finish() };
  }

  unpack(sections: readonly Section[]): RouteTable[] {
    return (
      readSection(sections, 'route-tables', (bits) =>
        Array.from({ length: bits.read(8) }, () => this.read(bits)),
      ) ?? []
    );
  }

  private read(bits: BitReader): RouteTable {
    const { routers, ports } = this.shape;
    const destination = bits.read(8);
    const offsets = Array.from({ length: routers }, () => bits.read(this.offsetBits));
    const ways = Array.from({ length: routers * ports }, () =>
      Array.from({ length: bits.read(this.portBits) }, () => bits.read(this.portBits)),
    );
    if (destination >= routers || ways.some((list) => list.some((port) => port >= ports)))
      throw new InputError('a table names a router or a port that the chip does not have');
    return { destination, offsets, ways };
  }
}

export interface LinkDrill {
  readonly end: number;
  readonly isCut: boolean;
}

export const DRILL_BYTES = 3;

export function packDrill({ end, isCut }: LinkDrill): Section {
  return { kind: 'link-drill', payload: Uint8Array.of(end & 0xff, end >> 8, Number(isCut)) };
}

export function unpackDrill(sections: readonly Section[]): LinkDrill | undefined {
  return readSection(sections, 'link-drill', (bits) => ({ end: bits.read(16), isCut: bits.read(8) !== 0 }));
}
