// Judges settings by pushing tokens through the wiring. It knows nothing of how they were chosen.
import type { ComparatorNetwork } from './parts/comparators.js';
import type { Settings, Wiring } from './wiring.js';

export interface Tokens {
  /** For each output, the input whose token came out of it, or -1. */
  readonly arrived: Int32Array;
  /** For each link, the input whose token it carried, or -1. */
  readonly carried: Int32Array;
  readonly violations: string[];
}

/** Puts a token on each input for which `sends` holds. */
export function pushTokens(wiring: Wiring, settings: Settings, sends: (input: number) => boolean): Tokens {
  const { ports, links, elements, exits, sharedWires } = wiring;
  const violations: string[] = [];
  const onward = new Int32Array(links).fill(-1);
  for (const { stage, isSwap, inlets, firstLink, outlets } of elements) {
    for (let link = firstLink; link < firstLink + outlets; link++) {
      const inlet = settings[link];
      if (inlet === -1 && !isSwap) continue;
      const source = inlet >= 0 && inlet < inlets.length ? inlets[inlet] : -1;
      if (source < 0)
        violations.push(`link ${link}, of stage ${stage}, is set to inlet ${inlet}, which is not there`);
      else if (onward[source] >= 0) violations.push(`link ${source} drives two outlets in stage ${stage}`);
      else onward[source] = link;
    }
  }
  // A link has one driver and an input has none, so no token can go round in a circle.
  const carried = new Int32Array(links).fill(-1);
  for (let input = 0; input < ports; input++) {
    if (sends(input)) for (let link = input; link >= 0; link = onward[link]) carried[link] = input;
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
