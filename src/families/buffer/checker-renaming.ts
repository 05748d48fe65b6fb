// Judges a buffer that renames its queues. Like the checker that it extends, it shares no code with a design.
import {
  TraceChecker,
  type NameRules,
  type TraceEvent,
  type TraceRules,
  type TraceStart,
} from './checker.js';

interface LogicalQueue {
  /** The names that hold the cells assigned in the trace and not yet requested, oldest first. */
  readonly runs: { readonly name: number; cells: number }[];
  firstAssigned: number;
  nextAssigned: number | undefined;
  nextTranslated: number | undefined;
}

export function checkerFor(rules: TraceRules, start: TraceStart): TraceChecker {
  return rules.names ? new RenamingChecker(rules, rules.names, start) : new TraceChecker(rules, start);
}

/**
 * Holds that a name has one owner, and that each request goes to the name with its queue's oldest cell. The plain
 * checker then shows that every name is an exact FIFO, and so every logical queue is one.
 */
class RenamingChecker extends TraceChecker {
  private readonly logical = new Map<number, LogicalQueue>();
  private readonly owners = new Map<number, { readonly queue: number; cells: number }>();
  private readonly groupBlocks = new Map<number, number>();
  /** This slot's stimuli that have not yet been renamed or refused. */
  private readonly waiting = new Map<'arrival' | 'request', TraceEvent>();

  constructor(
    rules: TraceRules,
    private readonly names: NameRules,
    start: TraceStart,
  ) {
    super(rules, start);
  }

  override take(event: TraceEvent): void {
    const { kind } = event;
    this.finish(event.slot);
    if (this.violation) return;
    if (kind === 'arrival' || kind === 'request') this.hold(kind, event);
    else if (kind === 'refusal' || kind === 'no-name') this.settle('arrival', event);
    else if (kind === 'assign') this.assign(event);
    else if (kind === 'translate') this.translate(event);
    else super.take(event);
    if (kind === 'write' || kind === 'read') this.countBlock(event);
  }

  override finish(slot: number): void {
    for (const { kind, queue, slot: given } of this.waiting.values())
      if (given < slot) this.fail(`the ${kind} for queue ${queue} is not given a name`);
    super.finish(slot);
  }

  private hold(kind: 'arrival' | 'request', event: TraceEvent): void {
    const { queue, units } = event;
    if (queue < 0 || queue >= this.names.logicalQueues || units !== 1 || this.waiting.has(kind))
      this.fail(`the ${kind} of ${units} cells for queue ${queue} is not possible`);
    this.waiting.set(kind, event);
  }

  private settle(stimulus: 'arrival' | 'request', { kind, queue }: TraceEvent): void {
    if (this.waiting.get(stimulus)?.queue !== queue)
      this.fail(`the ${kind} for queue ${queue} has no ${stimulus}`);
    this.waiting.delete(stimulus);
  }

  private assign(event: TraceEvent): void {
    const { queue, index, bank: name } = event;
    const record = this.logicalOf(queue);
    this.settle('arrival', event);
    if (index !== (record.nextAssigned ?? index))
      this.fail(`queue ${queue} assigns cell ${index} when ${record.nextAssigned ?? 0} is next`);
    record.firstAssigned = Math.min(record.firstAssigned, index);
    record.nextAssigned = index + 1;
    this.ownerOf(name, queue).cells++;
    const newest = record.runs.at(-1);
    if (newest?.name === name) newest.cells++;
    else record.runs.push({ name, cells: 1 });
    super.take({ ...event, kind: 'arrival', queue: name });
  }

  private translate(event: TraceEvent): void {
    const { queue, index, bank: name } = event;
    const record = this.logicalOf(queue);
    this.settle('request', event);
    if (index !== (record.nextTranslated ?? index))
      this.fail(`queue ${queue} is asked for cell ${index} when ${record.nextTranslated ?? 0} is next`);
    record.nextTranslated = index + 1;
    const owner = this.ownerOf(name, queue);
    if (index >= record.firstAssigned) {
      const oldest = record.runs.at(0);
      if (oldest?.name !== name) this.fail(`cell ${index} of queue ${queue} is not under name ${name}`);
      else if (--oldest.cells === 0) record.runs.shift();
      owner.cells--;
    }
    if (owner.cells === 0) this.owners.delete(name);
    super.take({ ...event, kind: 'request', queue: name });
  }

  /** In a trace that starts late, the count leaves out what the group held before. */
  private countBlock({ kind, queue: name, bank }: TraceEvent): void {
    const { groups, groupCapacityBlocks } = this.names;
    const group = Math.floor((bank * groups) / this.rules.banks);
    const blocks = Math.max(0, (this.groupBlocks.get(group) ?? 0) + (kind === 'write' ? 1 : -1));
    this.groupBlocks.set(group, blocks);
    if (group !== name % groups) this.fail(`a ${kind} for name ${name} uses bank ${bank}, outside its group`);
    if (blocks > groupCapacityBlocks)
      this.fail(`group ${group} holds ${blocks} blocks, over its ${groupCapacityBlocks}`);
  }

  private ownerOf(name: number, queue: number): { cells: number } {
    const owner = this.owners.get(name) ?? { queue, cells: 0 };
    if (owner.queue !== queue) this.fail(`queue ${queue} uses name ${name}, which queue ${owner.queue} owns`);
    this.owners.set(name, owner);
    return owner;
  }

  private logicalOf(queue: number): LogicalQueue {
    const first = this.start.slot === 0 ? 0 : undefined;
    const record = this.logical.get(queue) ?? {
      runs: [],
      firstAssigned: first ?? Infinity,
      nextAssigned: first,
      nextTranslated: first,
    };
    this.logical.set(queue, record);
    return record;
  }
}
