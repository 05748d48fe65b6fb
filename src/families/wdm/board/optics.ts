import { conversionOf } from '../conversion.js';
import { COLLISION } from '../events.js';
import { Concentrator } from '../logic/concentrator.js';
import type { Ledger, Move } from '../logic/ledger.js';
import type { Hardware } from './hardware.js';

interface Packet {
  readonly input: number;
  readonly born: number;
  /** The electronic buffer that took it, or -1. */
  buffer: number;
}

/**
 * A switch's converters, gates, delay lines and buffers, with no scheduler. Light goes where the settings send it,
 * whatever its header says. It is lost if it meets other light, or reaches the end of a line with no setting.
 */
export class Optics {
  /** What a setting can fetch, by `placeOf`: from the inputs' lines, the shared lines and the buffers. */
  private readonly waiting = new Map<number, Packet>();
  /** By the slot of departure, and then by output channel. */
  private readonly leaving = new Map<number, Map<number, Packet>>();
  private readonly concentrator: Concentrator | undefined;

  constructor(
    private readonly hardware: Hardware,
    private readonly ledger: Ledger,
  ) {
    const { isConcentrated, wavelengths, distance, fibres, sharedLines } = hardware;
    if (isConcentrated)
      this.concentrator = new Concentrator(conversionOf(wavelengths, distance), fibres, sharedLines);
  }

  /** Why the hardware cannot be set like this, if it cannot. */
  objectionTo(move: Move): string | undefined {
    const { from, exit, to } = move;
    const { channels, wavelengths, stampBits, sharedLines, inputSlots, exitSlots } = this.hardware;
    const ends = channels + (stampBits > 0 ? channels : sharedLines * wavelengths);
    if (from >= ends || to >= ends) return `nothing joins ${from} to ${to}`;
    if (stampBits > 0 && from >= channels)
      return to < channels && exit < 2 ** stampBits
        ? undefined
        : `buffer ${from - channels} cannot send that`;
    if (stampBits > 0 ? exit !== inputSlots : exit > inputSlots || exit % Math.max(1, exitSlots) !== 0)
      return `input ${from} has no exit after ${exit} slots`;
    if (stampBits > 0 && to >= channels) return undefined;
    if (this.hardware.middles > 0)
      return this.reachesInPlane(move) ? undefined : `path ${move.path} does not lead to channel ${to}`;
    if (Math.abs((to % wavelengths) - (from % wavelengths)) > this.hardware.distance)
      return `the converter of input ${from} cannot reach wavelength ${to % wavelengths}`;
    if (move.path > this.hardware.outputSlots) return `there is no delay line of ${move.path} slots`;
    return to < channels || this.hasCrosspoint(move) ? undefined : `input ${from} has no crosspoint to ${to}`;
  }

  /** Takes the ledger's arrivals, and carries out one slot. */
  step(moves: readonly Move[]): void {
    const { ledger, waiting } = this;
    const { channels, wavelengths, inputSlots, sharedLines } = this.hardware;
    const { slot } = ledger.meters;
    ledger.noteArrivals();
    for (let input = 0; input < channels; input++)
      if (ledger.wanted[input] >= 0)
        waiting.set(this.placeOf(input, slot), { input, born: slot, buffer: -1 });
    const lit = moves.flatMap((move) => {
      const packet = this.take(this.placeOf(move.from, move.from < channels ? slot - move.exit : move.exit));
      return packet ? { move, packet, parts: this.partsOf(move) } : [];
    });
    for (let input = 0; input < channels; input++)
      this.lose(this.take(this.placeOf(input, slot - inputSlots)));
    for (let line = 0; line < sharedLines * wavelengths; line++)
      this.lose(this.take(this.placeOf(channels + line, 0)));

    const users = new Map<string, number>();
    for (const { parts } of lit) for (const part of parts) users.set(part, (users.get(part) ?? 0) + 1);
    for (const { move, packet, parts } of lit) {
      if (parts.every((part) => users.get(part) === 1)) this.carry(move, packet);
      else this.collide(move, packet);
    }
    for (const [channel, { input, born, buffer }] of this.leaving.get(slot) ?? []) {
      const isDirect = this.hardware.stampBits > 0 ? buffer < 0 : born === slot;
      ledger.depart(input, born, channel, isDirect, buffer);
    }
    this.leaving.delete(slot);
    ledger.meters.slot++;
  }

  held(): number {
    return [...this.leaving.values()].reduce((total, { size }) => total + size, this.waiting.size);
  }

  /** `time` is a birth in an input's line, and timestamp bits in a buffer. */
  private placeOf(end: number, time: number): number {
    return time * 2 ** 17 + end;
  }

  private take(place: number): Packet | undefined {
    const packet = this.waiting.get(place);
    this.waiting.delete(place);
    return packet;
  }

  private lose(packet: Packet | undefined): void {
    if (packet) this.ledger.drop(packet.input, packet.born);
  }

  private collide({ to }: Move, ...packets: Packet[]): void {
    for (const packet of packets) {
      this.ledger.meters.fail(COLLISION, to);
      this.lose(packet);
    }
  }

  private carry(move: Move, packet: Packet): void {
    const { channels, stampBits } = this.hardware;
    const { ledger, leaving } = this;
    const isKept = move.to >= channels;
    let [cells, cell] = [this.waiting, this.placeOf(move.to, packet.born % 2 ** stampBits)];
    if (!isKept) {
      const due = ledger.meters.slot + this.delayOf(move);
      [cells, cell] = [leaving.get(due) ?? new Map<number, Packet>(), move.to];
      leaving.set(due, cells);
    }
    const other = cells.get(cell);
    if (other) {
      cells.delete(cell);
      this.collide(move, packet, other);
      return;
    }
    cells.set(cell, packet);
    if (isKept) ledger.store(packet.input, packet.born, move.to - channels);
    if (isKept && stampBits > 0) packet.buffer = move.to - channels;
  }

  /** In a Clos plane, the grating picks the delay line by the inner wavelength. */
  private delayOf({ to, path }: Move): number {
    const { middles, innerWavelengths, wavelengths, outputSlots } = this.hardware;
    if (middles === 0) return path;
    return ((path % innerWavelengths) + Math.floor(to / wavelengths) * outputSlots) % (outputSlots + 1);
  }

  private reachesInPlane(move: Move): boolean {
    const { middles, innerWavelengths, wavelengths, fibres } = this.hardware;
    const offset = (move.path % innerWavelengths) - this.delayOf(move) - Math.floor(move.to / wavelengths);
    return move.path < middles * innerWavelengths && offset % fibres === 0;
  }

  private hasCrosspoint({ from, to }: Move): boolean {
    const { concentrator } = this;
    const { fibres, wavelengths, sharedLines } = this.hardware;
    const inlet = (from % wavelengths) * (fibres + sharedLines) + Math.floor(from / wavelengths);
    const outlet = (to % wavelengths) * sharedLines + Math.floor(to / wavelengths) - fibres;
    return !concentrator || (concentrator.first[outlet] <= inlet && inlet <= concentrator.last[outlet]);
  }

  /** The parts on its way that carry only one packet in a slot. */
  private partsOf(move: Move): string[] {
    const { from, to, path } = move;
    const { middles, innerWavelengths, wavelengths } = this.hardware;
    const parts = [`from ${from}`, `to ${to} after ${this.delayOf(move)}`];
    if (middles === 0) return parts;
    const [first, last] = [from % wavelengths, to % wavelengths];
    const middle = Math.floor(path / innerWavelengths);
    return [
      ...parts,
      `first link ${first} ${path}`,
      `second link ${path} ${last}`,
      `middle gate ${first} ${middle} ${last}`,
      `last gate ${middle} ${to}`,
    ];
  }
}
