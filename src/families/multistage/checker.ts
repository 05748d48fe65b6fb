// Judges settings by pushing tokens through the wiring. It knows nothing of how they were chosen.
import type { Plane } from '../../contract/schedule.js';
import type { ComparatorNetwork } from '../../kernels/comparators.js';
import type { Settings, Wiring } from './wiring.js';

export interface Tokens {
  /** For each output, the input whose token came out of it, or -1. */
  readonly arrived: Int32Array;
  /** For each link, the input whose token it carried, or -1. */
  readonly carried: Int32Array;
  readonly violations: string[];
}

/** Puts a token on each input for which `sends` holds. */
export function pushTokens(
  wiring: Wiring,
  settings: Settings,
  sends: (input: number) => boolean,
  mayFork = false,
): Tokens {
  const { ports, links, elements, exits, sharedWires } = wiring;
  const violations: string[] = [];
  // The first link that each link drives, and the next that has the same driver.
  const [onward, beside] = [new Int32Array(links).fill(-1), new Int32Array(links).fill(-1)];
  for (const { stage, isSwap, inlets, firstLink, outlets } of elements) {
    for (let link = firstLink; link < firstLink + outlets; link++) {
      const inlet = settings[link];
      if (inlet === -1 && !isSwap) continue;
      const source = inlet >= 0 && inlet < inlets.length ? inlets[inlet] : -1;
      if (source < 0)
        violations.push(`link ${link}, of stage ${stage}, is set to inlet ${inlet}, which is not there`);
      else if (onward[source] >= 0 && !mayFork)
        violations.push(`link ${source} drives two outlets in stage ${stage}`);
      else {
        beside[link] = onward[source];
        onward[source] = link;
      }
    }
  }
  // A link has one driver and an input has none, so no token can go round in a circle.
  const carried = new Int32Array(links).fill(-1);
  for (let input = 0; input < ports; input++) {
    for (const branches = sends(input) ? [input] : []; branches.length > 0;) {
      for (let link = branches.pop() ?? -1; link >= 0; link = onward[link]) {
        carried[link] = input;
        if (beside[link] >= 0) branches.push(beside[link]);
      }
    }
  }
  for (const [one, other] of sharedWires) {
    if (carried[one] >= 0 && carried[other] >= 0)
      violations.push(`inputs ${carried[one]} and ${carried[other]} use one wire in opposite directions`);
  }
  const arrived = new Int32Array(ports);
  for (let output = 0; output < ports; output++) arrived[output] = carried[exits[output]];
  return { arrived, carried, violations };
}

/** What keeps these settings from joining each input to `outputs[input]`, where -1 is an idle input. */
export function checkRound(wiring: Wiring, settings: Settings, outputs: ArrayLike<number>): string[] {
  const { arrived, violations } = pushTokens(wiring, settings, (input) => outputs[input] >= 0);
  for (let input = 0; input < wiring.ports; input++) {
    if (outputs[input] < 0 || arrived[outputs[input]] === input) continue;
    const reached = arrived.indexOf(input);
    violations.push(
      `input ${input} reaches ${reached < 0 ? 'no output' : `output ${reached}`}, not output ${outputs[input]}`,
    );
  }
  return violations;
}

/** The same for rounds, which between them must make each wanted connection once, and no other. */
export function checkRounds(
  wiring: Wiring,
  rounds: readonly { readonly settings: Settings; readonly outputs: ArrayLike<number> }[],
  wanted: ArrayLike<number>,
): string[] {
  const violations = rounds.flatMap(({ settings, outputs }) => checkRound(wiring, settings, outputs));
  for (let input = 0; input < wiring.ports; input++) {
    const made = rounds.map(({ outputs }) => outputs[input]).filter((output) => output >= 0);
    if (wanted[input] < 0 ? made.length > 0 : made.length !== 1 || made[0] !== wanted[input])
      violations.push(
        `input ${input} wants ${wanted[input] < 0 ? 'nothing' : `output ${wanted[input]}`} and is given [${made.join(', ')}]`,
      );
  }
  return violations;
}

/**
 * Tries every input of zeros and ones, which is enough for any keys. Returns one for which the outputs are not the
 * largest (falling, if `isSorted`), if there is one. It takes 2^lines steps.
 */
export function refuteNetwork(
  { lines, stages, outputs }: ComparatorNetwork,
  isSorted: boolean,
): number[] | undefined {
  const comparators = stages.flat();
  for (let bits = 0; bits < 2 ** lines; bits++) {
    let state = bits;
    for (const [low, high] of comparators)
      if ((state >> low) & ~(state >> high) & 1) state ^= (1 << low) | (1 << high);
    const keys = Array.from({ length: lines }, (_, line) => (bits >> line) & 1);
    const ones = Math.min(outputs.length, keys.filter(Boolean).length);
    const found = outputs.map((line) => (state >> line) & 1);
    if ((isSorted ? found.slice(0, ones) : found).filter(Boolean).length !== ones) return keys;
  }
  return undefined;
}

/** One setting of every element, and the slots in which the inputs that are marked in `senders` use it. */
export interface Step {
  readonly start: number;
  readonly slots: number;
  readonly senders: Uint8Array;
  readonly settings: Settings;
}

export interface StepTable {
  /** The steps repeat with this period; 0 if they run once. */
  readonly cycleSlots: number;
  readonly planes: readonly (readonly Step[])[];
}

export interface StepRules {
  readonly frameSlots: number;
  readonly planes: number;
  readonly steps: number;
  /** Before each step. */
  readonly darkSlots: number;
  /** Ports switch on their own, so a connection that goes on from one step to the next must keep its links. */
  readonly staysLit: boolean;
  /** One link may drive several, for a multicast. */
  readonly mayFork: boolean;
}

/** `slots` has, row by row, how long each pair is joined in one pass of the steps, by where its tokens arrive. */
export function inspectSteps(
  wiring: Wiring,
  { cycleSlots, planes }: StepTable,
  rules: StepRules,
): { violations: string[]; slots: Float64Array } {
  const { ports } = wiring;
  const [violations, slots] = [[] as string[], new Float64Array(ports * ports)];
  planes.forEach((steps, plane) => {
    if (steps.length > rules.steps)
      violations.push(`plane ${plane} has ${steps.length} steps, and holds ${rules.steps}`);
    let [end, last] = [0, undefined as Tokens | undefined];
    steps.forEach((step, index) => {
      const tokens = pushTokens(wiring, step.settings, (input) => step.senders[input] === 1, rules.mayFork);
      const found = [...tokens.violations];
      if (step.start < end + rules.darkSlots) found.push('it starts before the fabric has settled');
      if (step.start + step.slots > (cycleSlots || rules.frameSlots)) found.push('it runs past the end');
      const lost = step.senders.findIndex((sends, input) => sends === 1 && !tokens.arrived.includes(input));
      if (lost >= 0) found.push(`input ${lost} reaches no output`);
      const moved = rules.staysLit && last && step.start === end ? movedInput(last, tokens) : undefined;
      if (moved !== undefined) found.push(`the circuit of input ${moved} changes its path while it is lit`);
      violations.push(...found.map((message) => `step ${index} of plane ${plane}: ${message}`));
      tokens.arrived.forEach((input, output) => {
        if (input >= 0) slots[input * ports + output] += step.slots;
      });
      [end, last] = [step.start + step.slots, tokens];
    });
  });
  return { violations, slots };
}

function movedInput(before: Tokens, after: Tokens): number | undefined {
  const lasting = new Set(
    before.arrived.filter((input, output) => input >= 0 && after.arrived[output] === input),
  );
  return before.carried.find((input, link) => lasting.has(input) && after.carried[link] !== input);
}

/** No pair may be joined for longer than the scheduler granted, nor, if `isWhole`, for less. */
export function checkAgainstGrants(
  ports: number,
  slots: Float64Array,
  planes: readonly Plane[],
  isWhole: boolean,
): string[] {
  const granted = new Float64Array(ports * ports);
  for (const plane of planes) {
    const circuits =
      'circuits' in plane
        ? plane.circuits
        : plane.configurations.flatMap((each) =>
            each.outputs.map((output, input) => ({ input, output, slots: each.slots })),
          );
    for (const circuit of circuits)
      if (circuit.output >= 0) granted[circuit.input * ports + circuit.output] += circuit.slots;
  }
  const pair = slots.findIndex((given, each) => (isWhole ? given !== granted[each] : given > granted[each]));
  return pair < 0
    ? []
    : [
        `it joins input ${Math.floor(pair / ports)} to output ${pair % ports} for ${slots[pair]} slots, and the schedule for ${granted[pair]}`,
      ];
}
