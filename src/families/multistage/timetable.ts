// From a scheduler's plane to timed settings.
import type { Plane } from '../../contract/schedule.js';
import { sum } from '../../kernels/arrays.js';
import type { Step, StepRules } from './checker.js';
import type { Refusal, Router } from './router.js';

export interface Timetable {
  readonly steps: Step[];
  readonly refusals: Refusal[];
  /** The most rounds that one matching took. */
  readonly mostRounds: number;
  /** Why some connection has fewer slots than it was granted, if one has. */
  readonly shortfall: string | undefined;
}

interface Span {
  /** Absent if it simply follows the last. */
  readonly start?: number;
  readonly slots: number;
  readonly outputs: Int32Array;
}

/** Circuits that start and end on their own are cut wherever one does. */
export function spansOf(plane: Plane, ports: number): Span[] {
  if ('configurations' in plane)
    return plane.configurations.map(({ slots, outputs }) => ({ slots, outputs: Int32Array.from(outputs) }));
  const cuts = [...new Set(plane.circuits.flatMap(({ start, slots }) => [start, start + slots]))].sort(
    (a, b) => a - b,
  );
  const spans = cuts
    .slice(1)
    .map((end, at) => ({ start: cuts[at], slots: end - cuts[at], outputs: new Int32Array(ports).fill(-1) }));
  for (const { input, output, start, slots } of plane.circuits) {
    for (let at = cuts.indexOf(start); cuts[at] < start + slots; at++) spans[at].outputs[input] = output;
  }
  return spans;
}

/** Each round gets its matching's whole time and a set-up. If they overrun the frame, all are shortened alike. */
export function timetable(router: Router, plane: Plane, rules: StepRules, favoured = 0): Timetable {
  const { frameSlots, darkSlots } = rules;
  const routed = spansOf(plane, router.wiring.ports).map((span) => ({
    span,
    ...router.route(span.outputs, favoured),
  }));
  const wanted = routed.flatMap(({ span, rounds }) => rounds.map((round) => ({ ...span, ...round })));
  let kept = wanted.slice(0, rules.steps);
  const dataSlots = (): number => sum(kept.map(({ slots }) => slots));
  // Set-ups may then take half the frame at most.
  if (dataSlots() + darkSlots * kept.length > frameSlots)
    kept = kept.slice(0, Math.max(1, Math.floor(frameSlots / (2 * darkSlots))));
  const share = Math.min(1, (frameSlots - darkSlots * kept.length) / Math.max(1, dataSlots()));
  let end = 0;
  const steps = kept.map(({ start = end + darkSlots, slots: granted, outputs, settings }): Step => {
    const slots = Math.floor(granted * share);
    end = start + slots;
    return { start, slots, settings, senders: Uint8Array.from(outputs, (output) => Number(output >= 0)) };
  });
  const refusals = routed.flatMap((each) => each.refusals);
  const reasons = [
    refusals.length > 0 && 'the fabric blocks some connections, which wait',
    wanted.length > rules.steps && `the schedule needs more than the fabric's ${rules.steps} steps`,
    (share < 1 || kept.length < wanted.length) &&
      "the fabric's rounds do not fit the frame, and are shortened",
  ];
  return {
    steps,
    refusals,
    mostRounds: routed.reduce((most, { rounds }) => Math.max(most, rounds.length), 0),
    shortfall: reasons.find((reason) => reason !== false),
  };
}
