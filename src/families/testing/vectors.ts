import { readFileSync } from 'node:fs';
import { test } from 'vitest';

/** A family's worked examples, from vectors/<family>.json. */
export function vectorsOf(family) {
  const { cases } = JSON.parse(
    readFileSync(new URL(`../../../vectors/${family}.json`, import.meta.url), 'utf8'),
  );
  const tested = new Set();
  return {
    /** Declares a test, whose body gets the case's input and what is expected. */
    vector(id, body) {
      tested.add(id);
      const found = cases.find((each) => each.id === id);
      test(id, () => body(found.input, found.expect));
    },
    /** The ids of some systems' cases that this file has no test for. Default: of all systems. */
    untested: (systems) =>
      cases
        .filter(({ id, system }) => !tested.has(id) && (systems?.includes(system) ?? true))
        .map(({ id }) => id),
  };
}
