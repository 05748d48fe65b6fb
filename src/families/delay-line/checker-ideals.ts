// The ideal elements, as plain arrays. They are oracles only: no packet of a design ever passes through one.
import type { Ideal } from './design.js';

export interface Arrival {
  readonly label: number;
  readonly input: number;
  readonly header: number;
}

export interface Outcome {
  /** The label that leaves by each output, or 0. */
  readonly sent: readonly number[];
  readonly lost: readonly number[];
}

/** Arrivals come in order of falling input. */
export type Oracle = (slot: number, arrivals: readonly Arrival[], isEnabled: boolean) => Outcome;
type Of<Kind> = Extract<Ideal, { kind: Kind }>;

export function oracleOf(ideal: Ideal, outputs: number): Oracle {
  switch (ideal.kind) {
    case 'queues':
      return queues(ideal, outputs);
    case 'classes':
      return classes(ideal);
    case 'priority':
      return priority(ideal);
    case 'bursts':
      return bursts(ideal);
    case 'periodic':
      return periodic(ideal, outputs);
    case 'line':
      return line();
    case 'frames':
      return frames(ideal);
  }
}

/** Serves the head if asked, and then loses all beyond the buffer. */
function serve(queue: Arrival[], isServed: boolean, buffer: number, lost: number[]): number {
  const label = isServed ? (queue.shift()?.label ?? 0) : 0;
  lost.push(...queue.splice(buffer).map((packet) => packet.label));
  return label;
}

function emptyQueues(count: number): Arrival[][] {
  return Array.from({ length: count }, () => []);
}

function queues({ buffer, hasEnable, accepted = Infinity }: Of<'queues'>, outputs: number): Oracle {
  const waiting = emptyQueues(outputs);
  return (_slot, arrivals, isEnabled) => {
    const lost: number[] = [];
    const sent = waiting.map((queue, output) => {
      const joining = arrivals.filter(({ header }) => header === output);
      lost.push(...joining.splice(accepted).map(({ label }) => label));
      queue.push(...joining);
      return serve(queue, isEnabled || !hasEnable, buffer, lost);
    });
    return { sent, lost };
  };
}

function classes({ buffer }: Of<'classes'>): Oracle {
  const waiting = emptyQueues(2);
  return (_slot, arrivals) => {
    const lost: number[] = [];
    for (const packet of arrivals) waiting[packet.header].push(packet);
    const high = serve(waiting[1], true, buffer, lost);
    return { sent: [high + serve(waiting[0], high === 0, buffer, lost)], lost };
  };
}

function priority({ buffer }: Of<'priority'>): Oracle {
  const queue: Arrival[] = [];
  return (_slot, arrivals, isEnabled) => {
    const lost: number[] = [];
    for (const packet of arrivals)
      queue.splice(queue.findLastIndex(({ header }) => header >= packet.header) + 1, 0, packet);
    return { sent: [serve(queue, isEnabled, buffer, lost)], lost };
  };
}

function periodic({ buffer, ports }: Of<'periodic'>, buffers: number): Oracle {
  const waiting = Array.from({ length: buffers }, () => emptyQueues(ports));
  return (slot, arrivals) => {
    const lost: number[] = [];
    for (const packet of arrivals) {
      const queue = waiting[(packet.input + slot) % buffers][packet.header];
      // The packet that the next turn will serve takes no room.
      if (queue.length <= buffer) queue.push(packet);
      else lost.push(packet.label);
    }
    const sent = new Array<number>(buffers);
    waiting.forEach((byOutput, middle) => {
      sent[(slot + middle) % buffers] = byOutput[(slot + middle) % ports].shift()?.label ?? 0;
    });
    return { sent, lost };
  };
}

function takeDue(due: Map<number, number>, slot: number): number[] {
  const label = due.get(slot) ?? 0;
  due.delete(slot);
  return [label];
}

function bursts({ buffer }: Of<'bursts'>): Oracle {
  const due = new Map<number, number>();
  /** How long the cells of each input's present burst wait. None if it is lost. */
  const waits: (number | undefined)[] = [];
  let firstFreeSlot = 0;
  return (slot, arrivals) => {
    const lost: number[] = [];
    for (const { label, input, header: length } of arrivals) {
      if (length > 0) {
        const backlog = Math.max(0, firstFreeSlot - slot);
        const fits = backlog + length <= buffer;
        waits[input] = fits ? backlog : undefined;
        if (fits) firstFreeSlot = slot + backlog + length;
      }
      const wait = waits[input];
      if (wait === undefined) lost.push(label);
      else due.set(slot + wait, label);
    }
    return { sent: takeDue(due, slot), lost };
  };
}

function line(): Oracle {
  const due = new Map<number, number>();
  return (slot, arrivals) => {
    for (const { label, header } of arrivals) due.set(slot + header, label);
    return { sent: takeDue(due, slot), lost: [] };
  };
}

function frames({ frameSlots, latencySlots, headers }: Of<'frames'>): Oracle {
  const due = new Map<number, number>();
  const frame: Arrival[] = [];
  return (slot, arrivals) => {
    frame.push(...arrivals);
    if ((slot + 1) % frameSlots === 0) {
      const firstOut = slot + 1 - frameSlots + latencySlots;
      const sorted = frame.splice(0).sort((a, b) => a.header - b.header);
      sorted.forEach(({ label, header }, rank) =>
        due.set(firstOut + (headers === 'places' ? header : rank), label),
      );
    }
    return { sent: takeDue(due, slot), lost: [] };
  };
}
