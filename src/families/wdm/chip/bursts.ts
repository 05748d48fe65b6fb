import { z } from 'zod';
import { integer, parseProblem } from '../../../contract/problem.js';
import { mean, sum } from '../../../kernels/arrays.js';
import { InputError } from '../../../kernels/errors.js';
import { MinHeap } from '../../../kernels/heap.js';
import { checkBookings, type Booking } from '../checker-bookings.js';
import { Network, NETWORK, type Port } from './network.js';
import { SIGMA } from './part.js';
import { Routes } from './routes.js';

const ticks = integer(0, 2 ** 30);
const MESSAGE = z.strictObject({
  source: z.string(),
  destination: z.string(),
  at: ticks,
  ticks: ticks.min(1),
});

const SWITCHING = z.strictObject({
  ...NETWORK,
  messages: z.array(MESSAGE).max(20_000),
  switching: z.enum(['bursts', 'circuits']).default('bursts'),
  routing: z.enum(['energy', 'hops', 'adaptive']).default('energy'),
  contention: z.enum(['drop', 'delay', 'deflect', 'convert']).default('drop'),
  sigma: SIGMA.default(1),
  wavelengths: integer(1, 256).default(1),
  /** A control packet's time at each hop, and the window in which a router collects them. */
  hopTicks: ticks.min(1).default(1),
  windowTicks: ticks.default(0),
  /** What a burst waits beyond its control packet's time on the planned path. */
  spareTicks: ticks.default(0),
  /** A burst's delay line at each router, or how long a set-up packet waits there. */
  delayTicks: integer(0, 1024).default(16),
  /** A burst is sent once it is this long, or its first message this old. */
  burstTicks: ticks.default(0),
  timerTicks: ticks.default(0),
});
export type SwitchingQuestion = z.input<typeof SWITCHING>;
type Settings = z.output<typeof SWITCHING>;
type Message = z.output<typeof MESSAGE>;

export interface Transfer extends Message {
  outcome: 'delivered' | 'blocked' | 'overtook' | 'unreachable';
  /** When its first light reaches the router that it has got to. Light takes no time on a link. */
  lightAt: number;
  hops: number;
  rings: number;
}

export interface SwitchingRun {
  delivered: number;
  lost: number;
  /** Of what was delivered. */
  meanWaitTicks: number;
  energy: number;
  violations: string[];
  transfers: Transfer[];
}

function assemble({ messages, burstTicks, timerTicks }: Settings): Message[] {
  const open = new Map<string, Message>();
  const bursts: Message[] = [];
  for (const message of [...messages].sort((a, b) => a.at - b.at)) {
    const pair = JSON.stringify([message.source, message.destination]);
    let burst = open.get(pair);
    if (!burst || burst.at < message.at)
      bursts.push((burst = { ...message, at: message.at + timerTicks, ticks: 0 }));
    open.set(pair, burst);
    if ((burst.ticks += message.ticks) < burstTicks) continue;
    burst.at = message.at;
    open.delete(pair);
  }
  return bursts;
}

class Reserver {
  readonly bookings: Booking[] = [];
  private readonly live = new Map<number, Booking[]>();
  private readonly routes = new Map<string, Routes>();
  private readonly network: Network;
  private readonly isCircuit: boolean;

  constructor(private readonly settings: Settings) {
    this.network = new Network(settings);
    this.isCircuit = settings.switching === 'circuits';
  }

  /** One control packet's journey. It yields the tick at which it next acts. */
  *travel(transfer: Transfer): Generator<number, void> {
    const { network, isCircuit } = this;
    const { hopTicks, windowTicks, spareTicks, contention, delayTicks } = this.settings;
    const routes = this.routesTo(transfer.destination);
    const held: Booking[] = [];
    let entry = network.portOf(network.routerOf(transfer.source));
    if (routes.hops[entry.index] === Infinity) return;
    let now = transfer.at;
    transfer.lightAt = now + routes.hops[entry.index] * (hopTicks + windowTicks) + spareTicks;
    transfer.outcome = 'delivered';
    for (let exit = routes.exit[entry.index]; exit?.peer; exit = routes.exit[entry.index]) {
      now += hopTicks;
      yield (now = windowTicks > 0 ? Math.ceil(now / windowTicks) * windowTicks : now);
      // A circuit has no light to overtake it, so only this count ends its deflections.
      if (isCircuit ? held.length > network.ports.length : now > transfer.lightAt) {
        transfer.outcome = isCircuit ? 'blocked' : 'overtook';
        break;
      }
      const exits = this.exitsFrom(routes, entry, exit);
      const attempt = (): Port | undefined =>
        exits.find((port) =>
          this.book(
            port,
            held,
            now,
            isCircuit ? now : transfer.lightAt,
            isCircuit ? Infinity : transfer.ticks,
          ),
        );
      let taken = attempt();
      for (let waited = 0; !taken && contention === 'delay' && waited < delayTicks; waited++) {
        if (isCircuit) yield ++now;
        else transfer.lightAt++;
        taken = attempt();
      }
      if (!taken?.peer) {
        transfer.outcome = 'blocked';
        break;
      }
      transfer.hops++;
      transfer.rings += entry.crossings.get(taken) ?? 0;
      entry = taken.peer;
    }
    const isThrough = transfer.outcome === 'delivered';
    if (isThrough) transfer.rings += routes.rings[entry.index];
    if (!isCircuit) return;
    // A confirmation goes back, and a tear-down follows the light. A notice of failure frees the links on its way back.
    transfer.lightAt = now + held.length * hopTicks;
    held.forEach((booking, hop) => {
      booking.to = isThrough
        ? transfer.lightAt + transfer.ticks + (hop + 1) * hopTicks
        : transfer.lightAt - hop * hopTicks;
    });
  }

  private routesTo(destination: string): Routes {
    const { routing, sigma } = this.settings;
    const routes =
      this.routes.get(destination) ??
      new Routes(
        this.network,
        this.network.routerOf(destination),
        routing === 'energy' ? 'energy' : 'hops',
        this.isCircuit ? 2 * sigma : sigma,
      );
    this.routes.set(destination, routes);
    return routes;
  }

  private exitsFrom(routes: Routes, entry: Port, planned: Port): Port[] {
    const { contention, routing } = this.settings;
    const others =
      contention === 'deflect' ? routes.ways(entry) : routing === 'adaptive' ? routes.candidates(entry) : [];
    return [planned, ...others.map(({ port }) => port).filter((port) => port !== planned)];
  }

  private book(port: Port, held: Booking[], now: number, from: number, length: number): boolean {
    const { wavelengths, contention } = this.settings;
    const live = (this.live.get(port.index) ?? []).filter(({ to }) => to > now);
    const kept = contention === 'convert' ? undefined : held.at(-1)?.wavelength;
    this.live.set(port.index, live);
    for (let wavelength = kept ?? 0; wavelength <= (kept ?? wavelengths - 1); wavelength++) {
      if (
        live.some((other) => other.wavelength === wavelength && other.from < from + length && from < other.to)
      )
        continue;
      const booking = { link: this.network.nameOf(port), wavelength, from, to: from + length };
      for (const list of [live, held, this.bookings]) list.push(booking);
      return true;
    }
    return false;
  }
}

/** Carries messages over a chip, as bursts behind a one-way reservation or as confirmed circuits. */
export function switchChip(question: SwitchingQuestion): SwitchingRun {
  const settings = parseProblem(SWITCHING, question);
  const looped = settings.messages.findIndex(({ source, destination }) => source === destination);
  if (looped >= 0) throw new InputError(`messages[${looped}]: its source is its destination`);
  const reserver = new Reserver(settings);
  const transfers = assemble(settings).map((burst): Transfer => ({
    ...burst,
    outcome: 'unreachable',
    lightAt: burst.at,
    hops: 0,
    rings: 0,
  }));
  const journeys = transfers.map((transfer) => reserver.travel(transfer));
  const agenda = new MinHeap();
  const resume = (index: number): void => {
    const step = journeys[index].next();
    // Within a tick, the older transfer goes first.
    if (!step.done) agenda.push(step.value * journeys.length + index, index);
  };
  for (const index of journeys.keys()) resume(index);
  while (agenda.length > 0) resume(agenda.pop());
  const delivered = transfers.filter(({ outcome }) => outcome === 'delivered');
  const hopEnergy = settings.sigma * (settings.switching === 'circuits' ? 2 : 1);
  return {
    delivered: delivered.length,
    lost: transfers.length - delivered.length,
    meanWaitTicks: mean(delivered.map(({ at, lightAt }) => lightAt - at)),
    energy: sum(delivered.map(({ hops, rings }) => hopEnergy * hops + rings)),
    violations: checkBookings(reserver.bookings),
    transfers,
  };
}
