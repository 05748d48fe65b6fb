// Judges a crossbar's trace from its events alone. Of cells that came before the trace, it believes what it is told.
import type { Violation } from '../../machines/replay.js';

export interface SwitchRules {
  readonly ports: number;
  /**
   * What limits a slot, and what `count` counts: its `matchings`; the `heads` that an input may send; nothing, if
   * `ideal`; one write in each row of `crosspoints`; the `shared-buffers`; or the cells that a `knockout` output takes.
   */
  readonly fabric: 'matchings' | 'heads' | 'ideal' | 'crosspoints' | 'shared-buffers' | 'knockout';
  readonly count: number;
  /** Every cell leaves in the slot in which an output-buffered switch would send it. */
  readonly isExact?: boolean;
  readonly isMaximal?: boolean;
}

export interface SwitchEvent {
  readonly slot: number;
  readonly kind: string;
  readonly input: number;
  readonly output: number;
  readonly index: number;
  readonly detail: number;
}

interface Cell {
  readonly due: number;
  /** Its place among its input's cells. */
  readonly serial: number;
  /** The detail with which it crossed. */
  via?: number;
}

interface Pair {
  readonly inside: Map<number, Cell>;
  nextArrival: number | undefined;
  /** The first index that the trace saw arrive. */
  firstArrival: number;
  nextDeparture: number | undefined;
  waiting: number;
}

export class SwitchChecker {
  violation: Violation | undefined;
  private slot: number;
  private readonly pairs: Pair[];
  /** How often each resource has been used in this slot. */
  private readonly uses = new Map<string, number>();
  private readonly lastDue: (number | undefined)[];
  private readonly lastBuffer: (number | undefined)[];
  /** The cells that are due in each slot to come. */
  private readonly dueCells = new Map<number, number>();
  /** For each input, the serials of its cells that have not crossed. */
  private readonly uncrossed: Set<number>[];
  private readonly sentBy: number[][];
  private serials = 0;
  private losses: SwitchEvent[] = [];

  constructor(
    private readonly rules: SwitchRules,
    firstSlot: number,
  ) {
    const { ports } = rules;
    const start = firstSlot === 0 ? 0 : undefined;
    this.slot = firstSlot;
    this.pairs = Array.from({ length: ports * ports }, () => ({
      inside: new Map<number, Cell>(),
      nextArrival: start,
      firstArrival: start ?? Infinity,
      nextDeparture: start,
      waiting: 0,
    }));
    this.lastDue = new Array<number | undefined>(ports).fill(firstSlot === 0 ? -1 : undefined);
    this.lastBuffer = [...this.lastDue];
    this.uncrossed = Array.from({ length: ports }, () => new Set());
    this.sentBy = Array.from({ length: ports }, () => []);
  }

  take(event: SwitchEvent): void {
    this.finish(event.slot);
    const { ports } = this.rules;
    const { kind, input, output } = event;
    if (this.violation) return;
    if (input < 0 || input >= ports || output < 0 || output >= ports) {
      this.fail(`there is no pair of input ${input} and output ${output}`);
      return;
    }
    const pair = this.pairs[input * ports + output];
    if (kind === 'arrival') this.arrive(event, pair);
    else if (kind === 'cross') this.cross(event, pair);
    else if (kind === 'depart') this.depart(event, pair);
    else if (kind === 'grant')
      this.use(`output ${output}'s grant of round ${event.detail} in matching ${event.index}`);
    else if (kind === 'loss') this.losses.push(event);
    if (this.rules.fabric === 'knockout' && (kind === 'arrival' || kind === 'refusal'))
      this.use(`output ${output}'s concentrator`, this.rules.count);
  }

  /** Closes the slots before this one. */
  finish(endSlot: number): void {
    for (; this.slot < endSlot && !this.violation; this.slot++) {
      const { fabric, count, isMaximal } = this.rules;
      if (this.dueCells.get(this.slot))
        this.fail('a cell that an output-buffered switch would send has not left');
      for (const { input, output } of this.losses) {
        if (fabric !== 'knockout' || this.uses.get(`output ${output}'s concentrator`) !== count)
          this.fail(`input ${input} loses a cell for output ${output}, which could have taken it`);
      }
      if (isMaximal) this.requireMaximal();
      if (fabric === 'heads') this.requireHeads();
      this.dueCells.delete(this.slot);
      this.uses.clear();
      this.losses = [];
    }
  }

  private arrive({ input, output, index, detail: due }: SwitchEvent, pair: Pair): void {
    if (index !== (pair.nextArrival ?? index))
      this.fail(`${cellName(input, output, index)} arrives out of turn`);
    const last = this.lastDue[output];
    if (due < this.slot || (last !== undefined && due !== Math.max(this.slot, last + 1)))
      this.fail(
        `${cellName(input, output, index)} is stamped ${due}, which is not when an output-buffered switch would send it`,
      );
    this.lastDue[output] = due;
    pair.nextArrival = index + 1;
    pair.firstArrival = Math.min(pair.firstArrival, index);
    pair.inside.set(index, { due, serial: this.serials });
    pair.waiting++;
    if (this.rules.fabric === 'heads') this.uncrossed[input].add(this.serials);
    this.serials++;
    if (this.rules.isExact) this.dueCells.set(due, (this.dueCells.get(due) ?? 0) + 1);
  }

  private cross({ input, output, index, detail }: SwitchEvent, pair: Pair): void {
    const { fabric, count } = this.rules;
    const cell = pair.inside.get(index);
    if (cell ? cell.via !== undefined : index >= pair.firstArrival)
      this.fail(`${cellName(input, output, index)} crosses, but is not at its input`);
    if (cell) {
      cell.via = detail;
      pair.waiting--;
      if (fabric === 'heads') this.sentBy[input].push(cell.serial);
    }
    if (detail < 0 || detail >= Math.max(1, count))
      this.fail(`${cellName(input, output, index)} crosses by way ${detail}, but there are ${count}`);
    if (fabric === 'ideal') return;
    if (fabric === 'matchings') {
      this.use(`input ${input} in matching ${detail}`);
      this.use(`output ${output} in matching ${detail}`);
      return;
    }
    this.use(`input ${input}`, fabric === 'heads' ? count : 1);
    if (fabric === 'heads') this.use(`output ${output}`);
    if (fabric === 'shared-buffers') this.use(`the write of buffer ${detail}`);
    if (fabric !== 'knockout') return;
    if (detail !== ((this.lastBuffer[output] ?? detail - 1) + 1) % count)
      this.fail(`output ${output} fills its buffers out of turn`);
    this.lastBuffer[output] = detail;
  }

  private depart({ input, output, index }: SwitchEvent, pair: Pair): void {
    const cell = pair.inside.get(index);
    if (cell ? cell.via === undefined : index >= pair.firstArrival)
      this.fail(`${cellName(input, output, index)} leaves, but is not at its output`);
    if (index !== (pair.nextDeparture ?? index))
      this.fail(`${cellName(input, output, index)} leaves out of order`);
    pair.nextDeparture = index + 1;
    pair.inside.delete(index);
    this.use(`output ${output}'s line`);
    if (!cell) return;
    if (this.rules.fabric === 'shared-buffers') this.use(`the read of buffer ${cell.via ?? ''}`);
    if (!this.rules.isExact) return;
    if (cell.due !== this.slot) this.fail(`${cellName(input, output, index)} leaves before slot ${cell.due}`);
    this.dueCells.set(cell.due, (this.dueCells.get(cell.due) ?? 0) - 1);
  }

  /** A cell that is still waiting was waiting during each of the slot's matchings. */
  private requireMaximal(): void {
    const { ports, count } = this.rules;
    for (let matching = 0; matching < count; matching++) {
      const idle = (side: string): number[] =>
        Array.from({ length: ports }, (_, port) => port).filter(
          (port) => !this.uses.has(`${side} ${port} in matching ${matching}`),
        );
      const outputs = idle('output');
      for (const input of idle('input')) {
        const output = outputs.find((each) => this.pairs[input * ports + each].waiting > 0);
        if (output !== undefined)
          this.fail(`input ${input} has a cell for output ${output}, and both are left idle`);
      }
    }
  }

  private requireHeads(): void {
    this.sentBy.forEach((serials, input) => {
      let place = 0;
      for (const serial of this.uncrossed[input]) {
        if (place++ === this.rules.count) break;
        if (serials.includes(serial)) this.uncrossed[input].delete(serial);
      }
      if (serials.some((serial) => this.uncrossed[input].has(serial)))
        this.fail(`input ${input} sends a cell from behind its head`);
      serials.length = 0;
    });
  }

  private use(resource: string, most = 1): void {
    const uses = (this.uses.get(resource) ?? 0) + 1;
    this.uses.set(resource, uses);
    if (uses > most) this.fail(`${resource} is used ${uses} times in one slot`);
  }

  private fail(message: string): void {
    this.violation ??= { slot: this.slot, message };
  }
}

function cellName(input: number, output: number, index: number): string {
  return `cell ${index} from input ${input} to output ${output}`;
}
