// Judges schedules. It imports types alone, so that it cannot share a mistake with a planner.
import type {
  Circuit,
  Configuration,
  PacketGrant,
  Plane,
  Schedule,
  Switching,
} from '../../contract/schedule.js';

/** What a fabric can run. */
export interface FabricRules {
  readonly ports: number;
  readonly reconfigSlots: number;
  readonly planes?: number | undefined;
  readonly switching?: Switching | undefined;
  readonly frameSlots?: number | undefined;
  readonly tableDepth?: number | undefined;
  /** The most cells that the packet switch carries for one port. Default 0. */
  readonly packetCells?: number | undefined;
}

export type Table = Pick<Schedule, 'planes' | 'packetGrants'>;

export interface Inspection {
  readonly violations: string[];
  /** The slots and packet cells that each pair is given, row by row. */
  readonly capacity: Float64Array;
  readonly endSlot: number;
}

const MOST_VIOLATIONS = 20;

/** Whether the fabric can run a table at all, and what it would then carry. */
export function inspectTable(table: Table, rules: FabricRules, capacity?: Float64Array): Inspection {
  const inspector = new Inspector(rules, capacity?.fill(0) ?? new Float64Array(rules.ports ** 2));
  const { planes = 1, frameSlots = Infinity } = rules;
  if (table.planes.length !== planes) inspector.fail(`it has ${table.planes.length} planes, not ${planes}`);
  for (const [index, plane] of table.planes.entries()) inspector.plane(plane, `plane ${index}`);
  inspector.packets(table.packetGrants ?? []);
  if (inspector.endSlot > frameSlots) {
    inspector.fail(`it ends at slot ${inspector.endSlot}, after the frame's ${frameSlots}`);
  }
  return inspector;
}

/** The cells of `demand` that get no room, and the first pair with any. */
export function shortfallOf(
  demand: ArrayLike<number>,
  capacity: Float64Array,
): { cells: number; first: number } {
  let cells = 0;
  let first = -1;
  for (let pair = capacity.length - 1; pair >= 0; pair--) {
    if (demand[pair] <= capacity[pair]) continue;
    cells += demand[pair] - capacity[pair];
    first = pair;
  }
  return { cells, first };
}

/** Everything wrong with a schedule and with what it claims. Without a frame it must cover `demand`, given row by row. */
export function findViolations(demand: ArrayLike<number>, schedule: Schedule, rules: FabricRules): string[] {
  const { ports } = rules;
  if (schedule.ports !== ports) return [`it is for ${schedule.ports} ports, not ${ports}`];
  const { violations, capacity, endSlot } = inspectTable(schedule, rules);
  const { cells: unserved, first } = shortfallOf(demand, capacity);
  let total = 0;
  for (let pair = 0; pair < capacity.length; pair++) total += demand[pair];

  if (unserved > 0 && rules.frameSlots === undefined) {
    const pair = `input ${Math.floor(first / ports)} to output ${first % ports}`;
    violations.push(`${pair} gets ${capacity[first]} slots for ${demand[first]} cells`);
  }
  if (schedule.unserved !== unserved)
    violations.push(`it claims ${schedule.unserved} cells unserved, not ${unserved}`);
  if (schedule.served !== total - unserved) {
    violations.push(`it claims ${schedule.served} cells served, not ${total - unserved}`);
  }
  // A packet switch may go on after the last circuit.
  const endsRight = schedule.packetGrants
    ? schedule.makespan >= endSlot && schedule.makespan <= (rules.frameSlots ?? Infinity)
    : schedule.makespan === endSlot;
  if (!endsRight)
    violations.push(`it claims a makespan of ${schedule.makespan}, but its circuits end at ${endSlot}`);
  return violations;
}

class Inspector implements Inspection {
  readonly violations: string[] = [];
  endSlot = 0;

  constructor(
    private readonly rules: FabricRules,
    readonly capacity: Float64Array,
  ) {}

  fail(message: string): void {
    if (this.violations.length < MOST_VIOLATIONS) this.violations.push(message);
  }

  plane(plane: Plane, name: string): void {
    if ('configurations' in plane) this.configurations(plane.configurations, name);
    else if ((this.rules.switching ?? 'simultaneous') !== 'simultaneous') this.circuits(plane.circuits, name);
    else this.fail(`${name} lists circuits, but this fabric switches all its ports together`);
  }

  packets(grants: readonly PacketGrant[]): void {
    const { ports, packetCells = 0 } = this.rules;
    if (grants.length === 0) return;
    const load = new Float64Array(2 * ports);
    for (const { input, output, cells } of grants) {
      if (!this.isPort(input) || !this.isPort(output) || !isCount(cells)) {
        this.fail(`the packet grant of ${cells} cells from ${input} to ${output} is malformed`);
        continue;
      }
      load[input] += cells;
      load[ports + output] += cells;
      this.capacity[input * ports + output] += cells;
    }
    load.forEach((cells, line) => {
      const port = `${line < ports ? 'input' : 'output'} ${line % ports}`;
      if (cells > packetCells)
        this.fail(`${port} has ${cells} cells for a packet switch that takes ${packetCells}`);
    });
  }

  private configurations(configurations: readonly Configuration[], name: string): void {
    const { ports, reconfigSlots, tableDepth = Infinity } = this.rules;
    if (configurations.length > tableDepth) {
      this.fail(`${name} has ${configurations.length} configurations for a table of ${tableDepth}`);
    }
    const lastUsedIn = new Int32Array(ports).fill(-1);
    let now = 0;
    for (let index = 0; index < configurations.length; index++) {
      const { slots, outputs } = configurations[index];
      if (!isCount(slots) || outputs.length !== ports) {
        this.fail(`${name}, configuration ${index} has ${outputs.length} outputs and lasts ${slots} slots`);
        continue;
      }
      now += reconfigSlots + slots;
      for (let input = 0; input < ports; input++) {
        const output = outputs[input];
        if (output === -1) continue;
        if (!this.isPort(output) || lastUsedIn[output] === index) {
          const fault = this.isPort(output) ? 'is used twice' : 'does not exist';
          this.fail(`${name}, configuration ${index}: output ${output} ${fault}`);
          continue;
        }
        lastUsedIn[output] = index;
        this.capacity[input * ports + output] += slots;
      }
    }
    this.endSlot = Math.max(this.endSlot, now);
  }

  private circuits(circuits: readonly Circuit[], name: string): void {
    const { ports, reconfigSlots, switching, tableDepth = Infinity } = this.rules;
    const inputFreeAt = new Float64Array(ports);
    const outputFreeAt = new Float64Array(ports);
    const depth = new Int32Array(ports);
    for (const { input, output, start, slots } of circuits.toSorted((a, b) => a.start - b.start)) {
      const fail = (fault: string): void => {
        this.fail(`${name}: the circuit from ${input} to ${output} at slot ${start} ${fault}`);
      };
      if (!this.isPort(input) || !this.isPort(output) || !isCount(start) || !isCount(slots)) {
        fail('is malformed');
        continue;
      }
      const setupStart = start - reconfigSlots;
      if (setupStart < inputFreeAt[input]) fail('leaves its input no time to set up');
      if ((switching === 'per-port' ? setupStart : start) < outputFreeAt[output])
        fail('finds its output busy');
      if (depth[input]++ === tableDepth) fail(`overflows a table of ${tableDepth}`);
      inputFreeAt[input] = Math.max(inputFreeAt[input], start + slots);
      outputFreeAt[output] = Math.max(outputFreeAt[output], start + slots);
      this.capacity[input * ports + output] += slots;
      this.endSlot = Math.max(this.endSlot, start + slots);
    }
  }

  private isPort(port: number): boolean {
    return isCount(port) && port < this.rules.ports;
  }
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}
