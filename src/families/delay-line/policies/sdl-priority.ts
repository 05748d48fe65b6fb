import { integer } from '../../../contract/problem.js';
import { sum } from '../../../kernels/arrays.js';
import { InputError } from '../../../kernels/errors.js';
import type { State } from '../../../machines/state.js';
import { defineDesign, IDLE, MOST_PORTS, OPTION, requireOneOf, type Controller } from '../design.js';
import type { Settings } from '../netlist.js';

export const priority = defineDesign(
  {
    id: 'sdl-priority',
    summary:
      'A priority queue of one sorting switch, with fibres of 1, 2, 3, … 3, 2, 1 slots that loop back.',
    guarantee: 'The best packet leaves and the worst is lost. 2k - 1 fibres hold k² packets.',
    roles: ['supervised', 'sizing'],
  },
  {
    inputs: integer(1, MOST_PORTS).default(1),
    buffer: OPTION.slots.optional(),
    fibres: OPTION.fibres.optional(),
    force: OPTION.force,
  },
  (options, builder) => {
    requireOneOf(options);
    const { inputs, fibres = fewestFibres(options.buffer ?? 0, inputs) } = options;
    if (!options.force) requireShortEnough(fibres, inputs);
    const { outlets } = builder.addLooped('sorter', builder.addInputs(inputs), 1 + inputs, fibres);
    builder.addLosses(outlets.slice(1, 1 + inputs));
    return {
      netlist: builder.finish([outlets[0]]),
      ideal: { kind: 'priority', buffer: sum(fibres) },
      control: (state) => new SortingController(state, inputs, fibres),
    };
  },
);

function longestFibres(count: number, inputs: number): number[] {
  return Array.from({ length: count }, (_, loop) => Math.min(loop + 1, Math.ceil((count - loop) / inputs)));
}

/** As few as can hold the buffer, with the longest cut back until they hold just that. */
function fewestFibres(buffer: number, inputs: number): number[] {
  let count = 1;
  while (sum(longestFibres(count, inputs)) < buffer) count++;
  const fibres = longestFibres(count, inputs);
  for (let spare = sum(fibres) - buffer; spare > 0; spare--) fibres[fibres.indexOf(Math.max(...fibres))]--;
  return fibres;
}

function requireShortEnough(fibres: readonly number[], inputs: number): void {
  const limits = longestFibres(fibres.length, inputs);
  const bad = fibres.findIndex((slots, loop) => slots > limits[loop]);
  if (bad < 0) return;
  throw new InputError(
    `fibres[${bad}] is ${fibres[bad]}, but fibre i of M, from 0, may be at most min(i + 1, ⌈(M - i) / inputs⌉) ` +
      `slots, here ${limits[bad]}, or a packet is still in it when it is wanted`,
  );
}

/** Keeps the header and the arrival number of whatever is in each fibre, and sorts those that come out. */
class SortingController implements Controller {
  private readonly storedKeys: Int32Array[];
  private readonly storedTickets: Int32Array[];
  private readonly nextTicket: Int32Array;
  private readonly keys: Int32Array;
  private readonly tickets: Int32Array;
  private readonly order: Int32Array;

  constructor(
    state: State,
    private readonly inputs: number,
    private readonly fibres: readonly number[],
  ) {
    this.storedKeys = fibres.map((slots) => state.int32(slots, IDLE));
    this.storedTickets = fibres.map((slots) => state.int32(slots));
    this.nextTicket = state.int32(1);
    [this.keys, this.tickets, this.order] = [0, 1, 2].map(() => new Int32Array(inputs + fibres.length));
  }

  step(slot: number, headers: Int32Array, settings: Settings, isEnabled: boolean): void {
    const { inputs, fibres, keys, tickets, order } = this;
    for (let input = inputs - 1; input >= 0; input--) {
      keys[input] = headers[input];
      tickets[input] = headers[input] === IDLE ? 0 : this.nextTicket[0]++;
    }
    for (let loop = 0; loop < fibres.length; loop++) {
      keys[inputs + loop] = this.storedKeys[loop][slot % fibres[loop]];
      tickets[inputs + loop] = this.storedTickets[loop][slot % fibres[loop]];
    }
    for (let inlet = 0; inlet < order.length; inlet++) order[inlet] = inlet;
    order.sort(this.bestFirst);
    for (let rank = 0; rank < order.length; rank++) {
      const [inlet, loop] = [order[rank], rank - Number(isEnabled)];
      if (loop < 0) settings[inlet] = 0;
      else if (loop >= fibres.length) settings[inlet] = 1 + loop - fibres.length;
      else {
        settings[inlet] = 1 + inputs + loop;
        this.storedKeys[loop][slot % fibres[loop]] = keys[inlet];
        this.storedTickets[loop][slot % fibres[loop]] = tickets[inlet];
      }
    }
  }

  /** Arrival numbers wrap, so they are compared by their difference. */
  private readonly bestFirst = (a: number, b: number): number =>
    this.keys[b] - this.keys[a] || (this.tickets[a] - this.tickets[b]) | 0 || a - b;
}
