// Follows every packet through a trace.
import type { Violation } from '../../machines/replay.js';
import type { EVENT_KINDS } from './events.js';

export interface PacketEvent {
  readonly slot: number;
  readonly kind: (typeof EVENT_KINDS)[number];
  readonly input: number;
  readonly born: number;
  readonly place: number;
  readonly detail: number;
}

export interface PacketRules {
  readonly fibres: number;
  readonly wavelengths: number;
  /** No packet stays longer. */
  readonly mostSlots?: number;
  /** OpCut: flows keep their order, light keeps its wavelength, and each receiver and transmitter acts once a slot. */
  readonly isCutThrough?: boolean;
  readonly cutThroughSlots?: number;
  readonly neverWastes?: boolean;
}

interface Packet {
  readonly output: number;
  buffer: number;
}

export class PacketChecker {
  violation: Violation | undefined;
  /** By birth and then by input, which is also the order of a flow. */
  private readonly packets = new Map<number, Packet>();
  private readonly flows = new Map<number, Set<number>>();
  private readonly used = new Set<string>();
  private readonly lastChannelOfFlow = new Map<number, number>();
  private readonly channels: number;
  private slot: number;

  /** Packets born before `firstSlot` are taken on trust. */
  constructor(
    private readonly rules: PacketRules,
    private readonly firstSlot = 0,
  ) {
    this.channels = rules.fibres * rules.wavelengths;
    this.slot = firstSlot;
  }

  take(event: PacketEvent): void {
    if (this.violation) return;
    if (event.slot > this.slot) this.advanceTo(event.slot);
    this.report(event.slot, this.judge(event));
  }

  /** `held` is what the switch says that it still holds. */
  finish(endSlot: number, held = this.packets.size): void {
    this.advanceTo(endSlot);
    if (held !== this.packets.size)
      this.report(endSlot - 1, `${this.packets.size} packets have not left, but the switch holds ${held}`);
  }

  private report(slot: number, message: string | undefined): void {
    if (message !== undefined) this.violation ??= { slot, message };
  }

  private advanceTo(slot: number): void {
    this.slot = slot;
    this.used.clear();
    this.lastChannelOfFlow.clear();
    if (this.rules.mostSlots === undefined) return;
    const oldest = this.packets.keys().next().value ?? Infinity;
    const lastSlot = Math.floor(oldest / this.channels) + this.rules.mostSlots;
    if (lastSlot < slot) this.report(lastSlot, `a packet of input ${oldest % this.channels} has vanished`);
  }

  private use(part: string, number: number): string | undefined {
    const name = `${part} ${number}`;
    if (this.used.has(name)) return `${name} is used twice`;
    this.used.add(name);
    return undefined;
  }

  private judge(event: PacketEvent): string | undefined {
    const { slot, kind, input, born, place } = event;
    const { rules } = this;
    if (kind === 'collision') return 'two packets collide in a delay line';
    if (kind === 'waste') return rules.neverWastes ? 'a packet is granted twice' : undefined;
    if (kind === 'set' || kind === 'depth') return undefined;
    const key = born * this.channels + input;
    const packet = kind === 'arrival' ? { output: place, buffer: -1 } : this.packets.get(key);
    const name = `the packet of input ${input} and slot ${born}`;
    const clash = kind === 'depart' ? this.use('output channel', place) : undefined;
    if (clash) return clash;
    if (!packet) return born < this.firstSlot ? undefined : `${name} is not in the switch`;
    const flow = packet.output * rules.fibres + Math.floor(input / rules.wavelengths);
    const waiting = this.flows.get(flow) ?? new Set();
    if (kind === 'arrival') {
      this.packets.set(key, packet);
      this.flows.set(flow, waiting.add(key));
      return this.use('input channel', input);
    }
    if (kind === 'store') {
      packet.buffer = place;
      return rules.isCutThrough
        ? (this.use('receiver', place) ?? this.use('the line of input', input))
        : undefined;
    }
    const isFirst = waiting.values().next().value === key;
    this.packets.delete(key);
    waiting.delete(key);
    if (kind === 'drop') return undefined;
    if (Math.floor(place / rules.wavelengths) !== packet.output) return `${name} leaves by the wrong fibre`;
    if (!rules.isCutThrough) return undefined;
    if (!isFirst || place < (this.lastChannelOfFlow.get(flow) ?? 0))
      return `${name} overtakes one of its flow`;
    this.lastChannelOfFlow.set(flow, place);
    if (event.detail !== packet.buffer) return `${name} is not in buffer ${event.detail}`;
    if (packet.buffer >= 0) return this.use('transmitter', packet.buffer);
    if ((place - input) % rules.wavelengths !== 0) return `${name} changes wavelength with no converter`;
    if (slot - born !== (rules.cutThroughSlots ?? slot - born))
      return `${name} cuts through at the wrong time`;
    return this.use('the line of input', input);
  }
}
