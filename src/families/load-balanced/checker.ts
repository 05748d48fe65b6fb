// Judges a load-balanced switch by its events alone. It shares no code with any design.
import type { Violation } from '../../machines/replay.js';
import type { EVENT_KINDS, Gauge } from './events.js';

export interface SwitchRules {
  readonly ports: number;
  readonly flows: {
    readonly inputOf: Int32Array;
    readonly firstBranch: Int32Array;
    readonly outputOf: Int32Array;
  };
  /** Whom a port meets in each step. With `frame`, it meets every centre once in each N slots. */
  readonly cycle: 'frame' | 'shift' | 'symmetric' | 'banyan';
  readonly stride: number;
  /** The slots of a step, and the banks that a centre's port fans out over in that time. */
  readonly holdSlots: number;
  readonly banks: number;
  readonly spreadsAtRandom: boolean;
  /** The pieces that a cell is cut into. */
  readonly slices: number;
  readonly keepsOrder: boolean;
  readonly mayLose: boolean;
  /** A flow's n-th cell goes to centre n mod N; or all its cells go to one centre. */
  readonly isRoundRobin: boolean;
  readonly keepsPath: boolean;
  /** A cell spread in step m from input i leaves output k in step m + N + k - i. */
  readonly leavesOnTime: boolean;
  readonly most: Partial<Record<Gauge, number>>;
  /** From the second fabric to the line. */
  readonly mostOutputSlots?: number;
  readonly mostExtraMeanDelaySlots?: number;
  /** Lag is then counted from each cell's target, which its flow's rate sets. */
  readonly reserved?: {
    readonly rates: readonly { readonly numerator: number; readonly denominator: number }[];
    readonly mostTransitSlots: number;
  };
}

export interface SwitchEvent {
  readonly slot: number;
  readonly kind: (typeof EVENT_KINDS)[number];
  readonly flow: number;
  readonly index: number;
  readonly centre: number;
  readonly output: number;
}

interface Cell {
  readonly arrived: number;
  spread: number;
  slicesSpread: number;
  /** By output, until it leaves there. */
  readonly copies: Map<number, Copy>;
}

interface Copy {
  readonly due: number;
  /** The centres that hold a piece of it. */
  readonly centres: number[];
  slicesCrossed: number;
  crossed: number;
}

/** Of cells that came before a trace from the middle of a run, it believes what it is told. */
export class SwitchChecker {
  violation: Violation | undefined;
  private readonly isWhole: boolean;
  private readonly cells = new Map<number, Cell>();
  /** By flow: the first index that arrived in this trace, the next, its centre, and its rate's clock. */
  private readonly firstIndex = new Map<number, number>();
  private readonly nextIndex = new Map<number, number>();
  private readonly paths = new Map<number, number>();
  private readonly clocks = new Map<number, number>();
  /** By flow × ports + output: the last index to leave, and the first that has not crossed. */
  private readonly lastLeft = new Map<number, number>();
  private readonly firstUncrossed = new Map<number, number>();
  /** The uses of each link and line in this slot, or in this frame. */
  private readonly uses = new Map<number, number>();
  /** The outputs whose central queues have changed since they were last compared. */
  private readonly stirred = new Set<number>();
  private readonly atInput: Int32Array;
  private readonly atCentre: Int32Array;
  private readonly atOutput: Int32Array;
  private readonly backlog: Int32Array;
  private readonly referenceFreeSlot: Float64Array;
  private extraDelaySlots = 0;
  private departures = 0;

  constructor(
    private readonly rules: SwitchRules,
    private slot: number,
  ) {
    const { ports, banks } = rules;
    this.isWhole = slot === 0;
    this.atInput = new Int32Array(ports);
    this.atCentre = new Int32Array(ports * ports * banks);
    this.atOutput = new Int32Array(ports);
    this.backlog = new Int32Array(ports);
    this.referenceFreeSlot = new Float64Array(ports);
  }

  take(event: SwitchEvent): void {
    this.advanceTo(event.slot);
    const problem = this.violation ? undefined : this.judge(event);
    if (problem !== undefined) this.fail(problem);
  }

  /** Closes every slot before `endSlot`. A mean is judged only if the switch has drained. */
  finish(endSlot: number): void {
    this.advanceTo(endSlot);
    const mean = this.extraDelaySlots / this.departures;
    const most = this.rules.mostExtraMeanDelaySlots ?? Infinity;
    if (this.isWhole && this.cells.size === 0 && mean > most)
      this.fail(`the mean delay is ${mean} slots over an output-queued switch's; the bound is ${most}`);
  }

  /** The slot from which the lag of a cell that is inside counts, if it has one. */
  dueSlot(flow: number, index: number, output: number): number | undefined {
    const due = this.cells.get(flow * 2 ** 31 + index)?.copies.get(output)?.due;
    return due === Infinity ? undefined : due;
  }

  private fail(message: string): void {
    this.violation ??= { slot: this.slot, message };
  }

  private hold(gauge: Gauge, value: number, where: string, number: number): void {
    const most = this.rules.most[gauge] ?? Infinity;
    if (value > most) this.fail(`${gauge} is ${value} at ${where} ${number}; the bound is ${most}`);
  }

  private advanceTo(slot: number): void {
    const { cycle, ports } = this.rules;
    for (; this.slot < slot && !this.violation; this.slot++) {
      if (cycle === 'frame' && (this.slot + 1) % ports !== 0) continue;
      if (this.uses.size > 0) this.uses.clear();
      for (let output = 0; this.isWhole && output < ports; output++) this.measure(output);
    }
  }

  private measure(output: number): void {
    const { ports, most } = this.rules;
    const referenceQueue = Math.max(0, this.referenceFreeSlot[output] - this.slot - 1);
    this.hold('outputCells', this.atOutput[output], 'output', output);
    this.hold('trailingCells', this.backlog[output] - referenceQueue, 'output', output);
    if (most.spreadCells === undefined || !this.stirred.delete(output)) return;
    const lengths = this.atCentre.subarray(output * ports, (output + 1) * ports);
    this.hold('spreadCells', Math.max(...lengths) - Math.min(...lengths), 'output', output);
  }

  private addAtCentre(centre: number, output: number, cells: number): number {
    this.stirred.add(output);
    return (this.atCentre[output * this.rules.ports * this.rules.banks + centre] += cells);
  }

  private judge(event: SwitchEvent): string | undefined {
    const { kind, flow, index, centre, output } = event;
    const { ports, flows, banks } = this.rules;
    if (kind === 'overflow') return `output ${flow} reports that its memory overflowed`;
    const isDummy = kind === 'pad' || kind === 'unpad';
    const isOnLine = kind === 'arrival' || kind === 'refusal';
    const exists = (value: number, count: number): boolean => value >= 0 && value < count;
    if (!(isDummy ? exists(index, ports) : exists(flow, flows.inputOf.length)))
      return 'there is no such flow';
    if (!isOnLine && !exists(centre, ports * banks)) return `there is no centre ${centre}`;
    if (!isOnLine && kind !== 'spread' && !exists(output, ports)) return `there is no output ${output}`;
    const input = isDummy ? index : flows.inputOf[flow];
    if (isOnLine) return this.arrive(event, input);
    const wrongLink = this.useLink(event, input);
    if (wrongLink !== undefined) return wrongLink;
    if (isDummy) {
      this.addAtCentre(centre, output, kind === 'pad' ? 1 : -1);
      return undefined;
    }
    const name = `cell ${index} of flow ${flow}`;
    const wrongOrder = kind === 'depart' ? this.checkOrder(event) : undefined;
    const cell = this.cells.get(flow * 2 ** 31 + index);
    const isInherited = !this.isWhole && index < (this.firstIndex.get(flow) ?? Infinity);
    const problem =
      wrongOrder ?? (cell ? this.move(event, input, cell) : isInherited ? undefined : 'is not inside');
    return problem && `${name} ${problem}`;
  }

  private arrive({ kind, slot, flow, index }: SwitchEvent, input: number): string | undefined {
    const { flows, reserved } = this.rules;
    if (this.use(`input`, input, slot) > 1) return `two cells arrive at input ${input}`;
    const expected = this.nextIndex.get(flow) ?? (this.isWhole ? 0 : index);
    if (index !== expected) return `flow ${flow} numbers a cell ${index}, not ${expected}`;
    if (kind === 'refusal') return undefined;
    this.nextIndex.set(flow, index + 1);
    if (!this.firstIndex.has(flow)) this.firstIndex.set(flow, index);
    const target = reserved && this.target(flow, reserved.rates[flow]);
    const copies = new Map<number, Copy>();
    for (const output of flows.outputOf.subarray(flows.firstBranch[flow], flows.firstBranch[flow + 1])) {
      const departure = Math.max(slot, this.referenceFreeSlot[output]);
      this.referenceFreeSlot[output] = departure + 1;
      this.backlog[output]++;
      copies.set(output, { due: target ?? departure, centres: [], slicesCrossed: 0, crossed: -1 });
    }
    this.cells.set(flow * 2 ** 31 + index, { arrived: slot, spread: -1, slicesSpread: 0, copies });
    this.hold('inputCells', ++this.atInput[input], 'input', input);
    return undefined;
  }

  /** The clock counts in slots times the rate's numerator. */
  private target(
    flow: number,
    { numerator, denominator }: { numerator: number; denominator: number },
  ): number {
    if (numerator === 0) return Infinity;
    const clock = Math.max(this.clocks.get(flow) ?? 0, this.slot * numerator) + denominator;
    this.clocks.set(flow, clock);
    return Math.ceil(clock / numerator) - 1;
  }

  /** Counts one more use of a resource, and returns its uses so far. */
  private use(what: 'input' | 'first' | 'centre' | 'second' | 'line', port: number, detail: number): number {
    const kind = ['input', 'first', 'centre', 'second', 'line'].indexOf(what);
    const key = ((detail % 65_536) * 8 + kind) * 2048 + port;
    const uses = (this.uses.get(key) ?? 0) + 1;
    this.uses.set(key, uses);
    return uses;
  }

  private useLink({ kind, slot, centre, output }: SwitchEvent, input: number): string | undefined {
    const { ports, cycle, slices, banks, spreadsAtRandom } = this.rules;
    if (kind === 'loss') return this.rules.mayLose ? undefined : `centre ${centre} loses a cell`;
    if (kind === 'depart') {
      const isFree = this.use('line', output, 0) <= (cycle === 'frame' ? ports : 1);
      return isFree ? undefined : `output ${output} sends faster than its line`;
    }
    const isFirst = kind === 'spread' || kind === 'pad';
    const [side, port] = isFirst ? ['input', input] : ['output', output];
    const link = `${side} ${port} and centre ${centre}`;
    if (this.use(isFirst ? 'first' : 'second', port, cycle === 'frame' ? centre : 0) > slices)
      return `the link between ${link} carries too much`;
    if (cycle === 'frame') return undefined;
    if (isFirst && spreadsAtRandom)
      return this.use('centre', 0, centre) > 1 ? `centre ${centre} is sent two cells` : undefined;
    const place = Math.floor(centre / banks);
    const isJoined = isFirst ? this.reaches(slot, port) === place : this.reaches(slot, place) === port;
    return isJoined && centre % banks === slot % banks ? undefined : `${link} are not joined in this slot`;
  }

  private reaches(slot: number, from: number): number {
    const { ports, cycle, stride, holdSlots } = this.rules;
    const step = Math.floor(slot / holdSlots) % ports;
    if (cycle === 'banyan') return from ^ step;
    return (cycle === 'shift' ? from + step * stride : ports + step - from) % ports;
  }

  private checkOrder({ flow, index, output }: SwitchEvent): string | undefined {
    const key = flow * this.rules.ports + output;
    const last = this.lastLeft.get(key) ?? (this.isWhole ? -1 : index - 1);
    this.lastLeft.set(key, index);
    return this.rules.keepsOrder && index !== last + 1
      ? `leaves output ${output} when cell ${last + 1} is due`
      : undefined;
  }

  private move(event: SwitchEvent, input: number, cell: Cell): string | undefined {
    const { kind, flow, index, centre, output } = event;
    if (kind === 'spread') return this.spread(event, input, cell);
    const copy = cell.copies.get(output);
    if (!copy) return `is not bound for output ${output}`;
    if (kind === 'depart') {
      if (copy.crossed < 0) return 'leaves before it has crossed the second fabric';
      this.atOutput[output]--;
    } else {
      const piece = copy.centres.indexOf(centre);
      if (piece < 0) return `is not at centre ${centre}`;
      copy.centres.splice(piece, 1);
      this.addAtCentre(centre, output, -1);
      if (kind === 'cross') return this.cross(event, copy);
    }
    this.backlog[output]--;
    cell.copies.delete(output);
    if (cell.copies.size === 0) this.cells.delete(flow * 2 ** 31 + index);
    return kind === 'depart' ? this.checkTimes(event, input, cell, copy) : undefined;
  }

  private spread({ slot, flow, index, centre }: SwitchEvent, input: number, cell: Cell): string | undefined {
    const { ports, slices, isRoundRobin, keepsPath } = this.rules;
    if (++cell.slicesSpread > slices) return 'crosses the first fabric twice';
    if (isRoundRobin && centre !== index % ports) return `goes to centre ${centre}, out of its turn`;
    if (keepsPath && centre !== (this.paths.get(flow) ?? centre)) return "leaves its flow's path";
    if (keepsPath) this.paths.set(flow, centre);
    for (const [output, copy] of cell.copies) {
      copy.centres.push(centre);
      const length = this.addAtCentre(centre, output, 1);
      // A centre with two blocks has two bins for an output.
      if (this.isWhole && !this.rules.leavesOnTime) this.hold('centralCells', length, 'centre', centre);
    }
    if (cell.slicesSpread < slices) return undefined;
    cell.spread = slot;
    this.atInput[input]--;
    this.hold('inputSlots', slot - cell.arrived, 'input', input);
    return undefined;
  }

  private cross({ slot, flow, output }: SwitchEvent, copy: Copy): string | undefined {
    const { ports, slices, reserved, most } = this.rules;
    if (++copy.slicesCrossed < slices) return undefined;
    copy.crossed = slot;
    this.atOutput[output]++;
    if (this.isWhole && reserved && slot > copy.due + reserved.mostTransitSlots)
      return `crosses the second fabric ${slot - copy.due} slots after its target`;
    if (!this.isWhole || most.resequencingSlots === undefined) return undefined;
    let index = this.firstUncrossed.get(flow * ports + output) ?? 0;
    for (; ; index++) {
      const crossed = this.cells.get(flow * 2 ** 31 + index)?.copies.get(output)?.crossed ?? -1;
      if (crossed < 0) break;
      this.hold('resequencingSlots', slot - crossed, 'output', output);
    }
    this.firstUncrossed.set(flow * ports + output, index);
    return undefined;
  }

  private checkTimes(
    { slot, output }: SwitchEvent,
    input: number,
    cell: Cell,
    copy: Copy,
  ): string | undefined {
    const { ports, holdSlots, leavesOnTime, mostOutputSlots = Infinity } = this.rules;
    this.departures++;
    this.extraDelaySlots += slot - copy.due;
    this.hold('delaySlots', slot - cell.arrived, 'output', output);
    if (this.isWhole) this.hold('lagSlots', slot - copy.due, 'output', output);
    if (slot - copy.crossed > mostOutputSlots) return `waits at its output for ${slot - copy.crossed} slots`;
    const frames = Math.floor(slot / holdSlots) - Math.floor(cell.spread / holdSlots);
    const promised = ports + output - input;
    return leavesOnTime && frames !== promised ? `takes ${frames} frames, not ${promised}` : undefined;
  }
}
