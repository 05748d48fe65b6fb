import { SECTION_HEADER_BYTES, type Section, type SectionKind } from '../../../contract/board.js';
import type { Circuit, PacketGrant, Plane } from '../../../contract/schedule.js';
import { readSection } from '../../../contract/sections.js';
import { bitsFor, BitWriter, type BitReader } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import type { Table } from '../checker.js';
import type { CircuitBoard } from '../part.js';
import { circuitsOf } from '../timeline.js';

/** A circuit fabric's table as it crosses the wire. docs/protocol.md gives the layouts. */
export class TableCodec {
  private readonly portBits: number;
  private readonly slotBits: number;
  private readonly depthBits: number;
  private readonly grantBits: number;
  private readonly kind: SectionKind;

  constructor(private readonly board: CircuitBoard) {
    this.kind = board.switching === 'simultaneous' ? 'circuit-configurations' : 'circuit-list';
    // A configuration needs one more value than there are ports, for an idle input.
    this.portBits = bitsFor(this.kind === 'circuit-list' ? board.ports - 1 : board.ports);
    this.slotBits = bitsFor(board.frameSlots);
    this.depthBits = bitsFor(board.tableDepth);
    this.grantBits = bitsFor(board.packetCells);
  }

  /** The size of the sections when every plane, or every input of it, has `depth` entries. */
  bytesAt(depth: number): number {
    const { portBits, slotBits, depthBits, grantBits } = this;
    const { ports, planes, packetCells } = this.board;
    const planeBits =
      this.kind === 'circuit-list'
        ? ports * (depthBits + depth * (portBits + 2 * slotBits))
        : depthBits + depth * (slotBits + ports * portBits);
    const sectionBytes = (bits: number): number => SECTION_HEADER_BYTES + Math.ceil(bits / 8);
    return (
      sectionBytes(planes * planeBits) + (packetCells > 0 ? sectionBytes(ports * ports * (1 + grantBits)) : 0)
    );
  }

  pack({ planes, packetGrants = [] }: Table): Section[] {
    const bits = new BitWriter();
    for (const plane of planes) {
      if (this.kind === 'circuit-list') this.packCircuits(bits, plane);
      else this.packConfigurations(bits, plane);
    }
    const sections = [{ kind: this.kind, payload: bits.finish() }];
    if (packetGrants.length > 0)
      sections.push({ kind: 'packet-grants', payload: this.packGrants(packetGrants) });
    return sections;
  }

  unpack(sections: readonly Section[]): Table {
    const planes = readSection(sections, this.kind, (bits) =>
      Array.from({ length: this.board.planes }, () =>
        this.kind === 'circuit-list' ? this.unpackCircuits(bits) : this.unpackConfigurations(bits),
      ),
    );
    if (!planes) throw new InputError(`the program has no ${this.kind} section`);
    return {
      planes,
      packetGrants: readSection(sections, 'packet-grants', (bits) => this.unpackGrants(bits)) ?? [],
    };
  }

  private packConfigurations(bits: BitWriter, plane: Plane): void {
    if ('circuits' in plane) throw new RangeError('this fabric cannot run a list of circuits');
    bits.write(plane.configurations.length, this.depthBits);
    for (const { slots, outputs } of plane.configurations) {
      bits.write(slots, this.slotBits);
      for (const output of outputs) bits.write(output < 0 ? this.board.ports : output, this.portBits);
    }
  }

  private unpackConfigurations(bits: BitReader): Plane {
    const { ports } = this.board;
    const configurations = [];
    for (let left = bits.read(this.depthBits); left > 0; left--) {
      const slots = bits.read(this.slotBits);
      const outputs = new Array<number>(ports);
      for (let input = 0; input < ports; input++) {
        const output = bits.read(this.portBits);
        outputs[input] = output === ports ? -1 : output;
      }
      configurations.push({ slots, outputs });
    }
    return { configurations };
  }

  private packCircuits(bits: BitWriter, plane: Plane): void {
    const byInput = Array.from({ length: this.board.ports }, (): Circuit[] => []);
    for (const circuit of circuitsOf(plane, this.board.reconfigSlots)) byInput[circuit.input].push(circuit);
    for (const circuits of byInput) {
      bits.write(circuits.length, this.depthBits);
      for (const { output, start, slots } of circuits) {
        bits.write(output, this.portBits);
        bits.write(start, this.slotBits);
        bits.write(slots, this.slotBits);
      }
    }
  }

  private unpackCircuits(bits: BitReader): Plane {
    const circuits = [];
    for (let input = 0; input < this.board.ports; input++) {
      for (let left = bits.read(this.depthBits), earliest = 0; left > 0; left--) {
        const output = bits.read(this.portBits);
        const start = bits.read(this.slotBits);
        if (start < earliest) throw new InputError(`the circuits of input ${input} are out of order`);
        earliest = start;
        circuits.push({ input, output, start, slots: bits.read(this.slotBits) });
      }
    }
    return { circuits };
  }

  private packGrants(grants: readonly PacketGrant[]): Uint8Array {
    const { ports } = this.board;
    const granted = new Uint32Array(ports * ports);
    for (const { input, output, cells } of grants) granted[input * ports + output] += cells;
    const bits = new BitWriter();
    for (const cells of granted) {
      bits.write(cells > 0 ? 1 : 0, 1);
      if (cells > 0) bits.write(cells, this.grantBits);
    }
    return bits.finish();
  }

  private unpackGrants(bits: BitReader): PacketGrant[] {
    const grants = [];
    for (let input = 0; input < this.board.ports; input++) {
      for (let output = 0; output < this.board.ports; output++) {
        if (bits.read(1)) grants.push({ input, output, cells: bits.read(this.grantBits) });
      }
    }
    return grants;
  }
}
