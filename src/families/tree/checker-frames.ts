// Judges frame-based scheduling from what is seen to happen, with books of its own.

export interface CheckedRules {
  readonly ports: number;
  readonly pps: number;
  readonly frameRounds: number;
  readonly speedup: number;
  readonly topUp: boolean;
}

export function matchingViolations(outputs: ArrayLike<number>, ports: number): string[] {
  const inputOf = new Map<number, number>();
  return Array.from(outputs).flatMap((output, input) => {
    if (output === -1) return [];
    if (!(output >= 0 && output < ports))
      return `input ${input} is joined to output ${output}, which is not there`;
    const rival = inputOf.get(output);
    inputOf.set(output, input);
    return rival === undefined ? [] : `inputs ${rival} and ${input} are both joined to output ${output}`;
  });
}

/** A matching must be made of requests, and leave none with both its ports free. */
export function maximalViolations(
  isWanted: (input: number, output: number) => boolean,
  outputs: ArrayLike<number>,
): string[] {
  const list = Array.from(outputs);
  const freeOutputs = list.flatMap((_, output) => (list.includes(output) ? [] : output));
  return list
    .flatMap((output, input) => {
      if (output >= 0)
        return isWanted(input, output) ? [] : `input ${input} did not ask for output ${output}`;
      const missed = freeOutputs.find((free) => isWanted(input, free));
      return missed === undefined ? [] : `input ${input} and output ${missed} are both left free`;
    })
    .concat(matchingViolations(outputs, list.length));
}

/** A frame's matchings must fit their rounds and promise only packets that are there. Adds those to `promised`. */
export function transferViolations(
  transfers: readonly { readonly outputs: ArrayLike<number>; readonly packets: ArrayLike<number> }[],
  pps: number,
  waiting: ArrayLike<number>,
  promised: Float64Array,
): string[] {
  return transfers.flatMap(({ outputs, packets }) => {
    const ports = outputs.length;
    const violations = matchingViolations(outputs, ports);
    for (let input = 0; input < ports && violations.length === 0; input++) {
      if (outputs[input] < 0) continue;
      const pair = input * ports + outputs[input];
      if (packets[input] > pps)
        violations.push(`input ${input} is given ${packets[input]} packets in a round of ${pps} slots`);
      if ((promised[pair] += packets[input]) > waiting[pair])
        violations.push(
          `input ${input} is given more packets for output ${outputs[input]} than the snapshot has`,
        );
    }
    return violations;
  });
}

export class FrameChecker {
  violation: string | undefined;
  /** For each pair, the slots in which its waiting packets came. */
  private readonly waiting: number[][];
  /** What each pair's connections can still carry in this round. */
  private room = new Map<number, number>();
  private roundSlot = 0;
  private departures = 0;
  private delaySlots = 0;

  constructor(private readonly rules: CheckedRules) {
    this.waiting = Array.from({ length: rules.ports ** 2 }, () => []);
  }

  get meanDelaySlots(): number {
    return this.delaySlots / this.departures;
  }

  arrive(slot: number, input: number, output: number): void {
    this.waiting[input * this.rules.ports + output].push(slot);
  }

  /** The matchings that hold for the round that begins now. */
  connect(slot: number, matchings: readonly ArrayLike<number>[]): void {
    const { ports, pps, speedup } = this.rules;
    if (slot % pps !== 0) this.fail(slot, 'the connections change inside a round');
    if (matchings.length > speedup) this.fail(slot, `there are ${matchings.length} matchings in one round`);
    this.roundSlot = slot;
    this.room = new Map();
    for (const outputs of matchings) {
      for (const message of matchingViolations(outputs, ports)) this.fail(slot, message);
      for (let input = 0; input < ports; input++) {
        const pair = input * ports + outputs[input];
        if (outputs[input] >= 0) this.room.set(pair, (this.room.get(pair) ?? 0) + pps);
      }
    }
  }

  depart(slot: number, input: number, output: number, arrived: number): void {
    const { ports, pps, frameRounds, topUp } = this.rules;
    const pair = input * ports + output;
    const room = slot < this.roundSlot + pps ? (this.room.get(pair) ?? 0) : 0;
    this.room.set(pair, room - 1);
    const complain = (what: string): void => {
      this.fail(slot, `a packet from input ${input} to output ${output} ${what}`);
    };
    if (room <= 0) complain('has no connection with room for it');
    if (this.waiting[pair].shift() !== arrived) complain('is not the oldest in its queue');
    // This round's matchings were made in the round before, from the snapshot that began that round's frame.
    const snapshotSlot = Math.floor((Math.floor(slot / pps) - 1) / frameRounds) * frameRounds * pps;
    if (!topUp && arrived >= snapshotSlot) complain('leaves ahead of its snapshot');
    this.departures++;
    this.delaySlots += slot - arrived;
  }

  finish(slot: number, backlog: number): void {
    const unsent = this.waiting.reduce((total, { length }) => total + length, 0);
    if (unsent !== backlog)
      this.fail(slot, `${unsent} packets have not left, but the switch holds ${backlog}`);
  }

  private fail(slot: number, message: string): void {
    this.violation ??= `slot ${slot}: ${message}`;
  }
}
