import { expect } from 'vitest';
import { BufferMachine, listed } from '../machine.js';
import { resolveParameters } from '../parameters.js';
import { fromLists } from '../runs.js';

export function machineOf(design, given) {
  return new BufferMachine(design, resolveParameters(design, given));
}

/** Plays lists of arrivals and requests to their end, and gives the events, which the checker must pass. */
export function played(machine, arrivals, requests = [], idleSlots = 200) {
  const events = [];
  const slots = Math.max(arrivals.length, requests.length) + idleSlots;
  expect(machine.runChecked(fromLists(arrivals, requests), slots, (e) => events.push(e))).toBeUndefined();
  return events;
}

export const isFetch = ({ kind }) => kind === 'read' || kind === 'shortcut';

/** For requests of one unit each, a slot apart: the slot in which each was fetched, and the fetches by request. */
export function fetchesOf(machine, requests) {
  const fetches = played(machine, requests, requests)
    .filter(isFetch)
    .map(({ slot, queue, index }) => ({
      slot,
      request: [...requests.keys()].filter((at) => requests[at] === queue)[index],
    }));
  const slots = requests.map((_, at) => fetches.find(({ request }) => request === at)?.slot ?? null);
  return { fetches, slots };
}

/** A search's peaks by gauge, once each witness has taken the real machine to its peak. */
export function searched(design, given) {
  const { worst } = design.search(resolveParameters(design, given));
  for (const { gauge, peak, witness } of worst) {
    const machine = machineOf(design, given);
    expect(machine.runChecked(listed(witness), witness.length)).toBeUndefined();
    expect(machine.meters.peaksByGauge()[gauge], gauge).toBe(peak);
  }
  return Object.fromEntries(worst.map(({ gauge, peak }) => [gauge, peak]));
}

/** Each of the design's worst cases reaches its peak. */
export function expectWorstCases(design, given) {
  for (const { pattern, slots, gauge, peak } of design.worstCases(resolveParameters(design, given))) {
    const machine = machineOf(design, given);
    machine.run(machine.pattern(pattern), slots);
    expect([pattern, machine.meters.peaksByGauge()[gauge], machine.meters.firstFailure]).toEqual([
      pattern,
      peak,
      undefined,
    ]);
  }
}

/** Random traffic passes the checker, from the start and from the middle of a run. */
export function expectSound(design, given, seed) {
  const machine = machineOf(design, given);
  const source = machine.pattern('random', seed);
  for (const slots of [400, 300]) expect(machine.runChecked(source, slots)).toBeUndefined();
}
