import type { State } from '../../../machines/state.js';
import { defineDesign, IDLE, OPTION, type Construction, type Controller } from '../design.js';
import { stagesFor } from '../logic/multiplexer.js';
import type { NetlistBuilder, Settings, Switch } from '../netlist.js';

export const delayedLoss = defineDesign(
  {
    id: 'sdl-mux-delayed-loss',
    summary: 'An N-to-1 multiplexer of k stages, each a concentrator, a cyclic shift and N fibres.',
    guarantee: 'The departures of an ideal queue of N^k - 1. It loses the same packets, but later.',
    roles: ['supervised', 'sizing'],
  },
  { inputs: OPTION.ports, buffer: OPTION.slots },
  ({ inputs, buffer }, builder) => designDelayedLoss(builder, inputs, buffer),
);

export function designDelayedLoss(builder: NetlistBuilder, radix: number, leastBuffer: number): Construction {
  const depth = stagesFor(radix, leastBuffer);
  let lines = builder.addInputs(radix);
  const stages = Array.from({ length: depth }, (_, stage) => {
    const added = builder.addSwitch(`stage ${stage}`, lines, radix);
    lines = added.outlets.map((link, outlet) => builder.addFibre(link, outlet * radix ** stage));
    return added;
  });
  const exit = builder.addSwitch('exit', lines, radix);
  builder.addLosses(exit.outlets.slice(1));
  return {
    netlist: builder.finish([exit.outlets[0]]),
    ideal: { kind: 'queues', buffer: radix ** depth - 1, losesLate: radix > 2 },
    control: (state) => new ShiftController(state, stages, exit),
  };
}

class ShiftController implements Controller {
  private readonly radix: number;
  /** For each stage, the length of each queue that it answers for. Doomed packets are not counted. */
  private readonly counters: Int32Array[];
  /** For each stage, by slot and outlet, whether a packet comes out of that fibre. */
  private readonly due: Int32Array[];
  private readonly isLit: Int32Array;

  constructor(
    state: State,
    private readonly stages: readonly Switch[],
    private readonly exit: Switch,
  ) {
    const radix = (this.radix = exit.inlets.length);
    this.counters = stages.map((_, stage) => state.int32(radix ** stage));
    this.due = stages.map((_, stage) => state.int32(radix ** (stage + 2)));
    this.isLit = new Int32Array(radix);
  }

  step(slot: number, headers: Int32Array, settings: Settings): void {
    const { radix, stages, isLit } = this;
    for (let input = 0; input < radix; input++) isLit[input] = Number(headers[input] !== IDLE);
    for (let stage = 0, unit = 1; stage < stages.length; stage++, unit *= radix) {
      const [counters, due, rows] = [this.counters[stage], this.due[stage], unit * radix];
      const waiting = counters[slot % unit];
      const arrivals = this.concentrate(stages[stage], waiting, settings);
      counters[slot % unit] = Math.min(
        Math.max(0, waiting + arrivals - 1),
        radix ** (stages.length - stage) - 1,
      );
      for (let rank = 0; rank < arrivals; rank++) {
        const outlet = (waiting + rank) % radix;
        due[((slot + outlet * unit) % rows) * radix + outlet] = 1;
      }
      for (let inlet = 0, at = (slot % rows) * radix; inlet < radix; inlet++, at++) {
        isLit[inlet] = due[at];
        due[at] = 0;
      }
    }
    this.concentrate(this.exit, 0, settings);
  }

  /** Packs the lit inlets, highest first, onto the outlets from `shift` on, and counts them. */
  private concentrate({ firstInlet }: Switch, shift: number, settings: Settings): number {
    const { radix, isLit } = this;
    let lit = 0;
    for (let inlet = radix - 1, spare = radix - 1; inlet >= 0; inlet--)
      settings[firstInlet + inlet] = (shift + (isLit[inlet] ? lit++ : spare--)) % radix;
    return lit;
  }
}
