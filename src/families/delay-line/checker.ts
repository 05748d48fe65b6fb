import type { Violation } from '../../machines/replay.js';
import type { Arrival, Oracle } from './checker-ideals.js';
import type { Ideal } from './design.js';
import type { Mishap } from './model.js';
import type { Netlist } from './netlist.js';

/** What a netlist did in one slot. Label 0 is an empty port. */
export interface Observation {
  readonly slot: number;
  /** In order of falling input. */
  readonly arrivals: readonly Arrival[];
  readonly isEnabled: boolean;
  readonly sent: Int32Array;
  readonly lost: Int32Array;
  readonly mishap: Mishap | undefined;
}

const MISHAPS: Record<Mishap['kind'], string> = {
  collision: 'collides with another packet',
  'dark-inlet': 'reaches an inlet that is joined to nothing',
  'unused-port': 'leaves by an unused port',
};

function mishapText({ switches }: Netlist, { kind, switchIndex }: Mishap, packet: string): string {
  return `${packet} ${MISHAPS[kind]} at switch ${switchIndex} (${switches[switchIndex].name})`;
}

/** Holds a netlist that starts empty to its ideal element, slot for slot and label for label. */
export class EmulationChecker {
  violation: Violation | undefined;
  /** The packets that have come and not yet left. */
  private readonly inside = new Map<number, { slot: number; input: number }>();
  /** Lost by the ideal element, and still in the netlist. */
  private readonly doomed = new Set<number>();
  private readonly graceSlots: number;
  private lastDoomedSlot = 0;

  constructor(
    private readonly netlist: Netlist,
    ideal: Ideal,
    private readonly oracle: Oracle,
  ) {
    const losesLate = ideal.kind === 'periodic' || (ideal.kind === 'queues' && ideal.losesLate === true);
    this.graceSlots = losesLate ? netlist.fibres.reduce((total, { slots }) => total + slots, 0) : 0;
  }

  get isEmpty(): boolean {
    return this.inside.size === 0;
  }

  take(observation: Observation): void {
    if (this.violation) return;
    const message = this.objection(observation);
    if (message !== undefined) this.violation = { slot: observation.slot, message };
  }

  private objection({ slot, arrivals, isEnabled, sent, lost, mishap }: Observation): string | undefined {
    const { inside, doomed } = this;
    for (const { label, input } of arrivals) inside.set(label, { slot, input });
    if (mishap) return mishapText(this.netlist, mishap, mishap.label ? this.name(mishap.label) : 'a packet');
    const due = this.oracle(slot, arrivals, isEnabled);
    for (const [output, label] of due.sent.entries()) {
      if (sent[output] !== label)
        return `output ${output} has ${this.name(sent[output])} where the ideal element has ${this.name(label)}`;
      inside.delete(label);
    }
    for (const label of due.lost) doomed.add(label);
    if (due.lost.length > 0) this.lastDoomedSlot = slot;
    for (const label of lost) {
      if (label !== 0 && !doomed.delete(label))
        return `${this.name(label)} is lost, but the ideal element keeps it`;
      inside.delete(label);
    }
    if (doomed.size === 0 || slot < this.lastDoomedSlot + this.graceSlots) return undefined;
    return `${this.name([...doomed][0])} should have left by a loss port`;
  }

  private name(label: number): string {
    if (label === 0) return 'nothing';
    const packet = this.inside.get(label);
    return packet ? `the packet of slot ${packet.slot}, input ${packet.input}` : `unknown packet ${label}`;
  }
}

/** What can be checked of a run that began earlier, whose queue is unknown: no mishap, and no packet out twice. */
export function checkExcerpt(netlist: Netlist, observations: Iterable<Observation>): Violation | undefined {
  const gone = new Set<number>();
  for (const { slot, sent, lost, mishap } of observations) {
    if (mishap) return { slot, message: mishapText(netlist, mishap, 'a packet') };
    for (const label of [...sent, ...lost]) {
      if (gone.has(label)) return { slot, message: `packet ${label} leaves twice` };
      if (label !== 0) gone.add(label);
    }
  }
  return undefined;
}
