import { expect } from 'vitest';
import { fromLists } from '../runs.js';
import { resolveParameters } from '../parameters.js';
import { listed, Runner } from '../machine.js';

export function runnerOf(design, given) {
  return new Runner(design, resolveParameters(design, given));
}

/** Plays lists of arrivals and requests to their end, and gives the events, which the checker must pass. */
export function played(runner, arrivals, requests = [], idleSlots = 200) {
  const events = [];
  const slots = Math.max(arrivals.length, requests.length) + idleSlots;
  expect(runner.runChecked(fromLists(arrivals, requests), slots, (e) => events.push(e))).toBeUndefined();
  return events;
}

export const isFetch = ({ kind }) => kind === 'read' || kind === 'shortcut';

/** For requests of one unit each, a slot apart: the slot in which each was fetched, and the fetches by request. */
export function fetchesOf(runner, requests) {
  const fetches = played(runner, requests, requests)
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
    const runner = runnerOf(design, given);
    expect(runner.runChecked(listed(witness), witness.length)).toBeUndefined();
    expect(runner.peaks()[gauge], gauge).toBe(peak);
  }
  return Object.fromEntries(worst.map(({ gauge, peak }) => [gauge, peak]));
}

/** Each of the design's worst cases reaches its peak. */
export function expectWorstCases(design, given) {
  for (const { pattern, slots, gauge, peak } of design.worstCases(resolveParameters(design, given))) {
    const runner = runnerOf(design, given);
    runner.run(runner.pattern(pattern), slots);
    expect([pattern, runner.peaks()[gauge], runner.instruments.firstFailure]).toEqual([
      pattern,
      peak,
      undefined,
    ]);
  }
}

/** Random traffic passes the checker, from the start and from the middle of a run. */
export function expectSound(design, given, seed) {
  const runner = runnerOf(design, given);
  const source = runner.pattern('random', seed);
  for (const slots of [400, 300]) expect(runner.runChecked(source, slots)).toBeUndefined();
}
