import { readFileSync } from 'node:fs';
import { test } from 'vitest';

const { cases } = JSON.parse(
  readFileSync(new URL('../../../../vectors/circuit.json', import.meta.url), 'utf8'),
);
const untested = new Set(cases.map(({ id }) => id));

export function vector(id, body) {
  untested.delete(id);
  const found = cases.find((each) => each.id === id);
  test(id, () => body(found.input, found.expect));
}

export function untestedVectors() {
  return [...untested];
}
