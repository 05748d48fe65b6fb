import { loadParts, partsIn } from '../families/index.js';
import { InputError, messageOf, quote, UnmetError } from '../kernels/errors.js';
import type { Welcome } from '../protocol/messages.js';
import { objectionTo } from '../protocol/welcome.js';
import { Breach, Inapplicable, Missed } from './endings.js';
import { Probe, type Target } from './probe.js';
import type { Scenario } from './scenario.js';

export interface Outcome {
  readonly id: string;
  readonly rule: string;
  readonly verdict: 'passed' | 'failed' | 'skipped';
  /** What the board did, or why the scenario does not apply. */
  readonly detail?: string;
  readonly milliseconds: number;
}

const LEAST_TRIES = 40;

/** The scenarios whose id is one of `only` or lies in such a group; all of them if it is empty. */
export async function loadScenarios(only: readonly string[] = []): Promise<Scenario[]> {
  // hil-tests/ is built after src/, whose types it uses.
  const path = new URL('../hil-tests/suite.js', import.meta.url).href;
  const { SUITE } = (await import(path)) as { SUITE: Scenario[] };
  const isIn = (id: string, name: string): boolean => id === name || id.startsWith(`${name}/`);
  const unknown = only.find((name) => !SUITE.some(({ id }) => isIn(id, name)));
  if (unknown !== undefined)
    throw new InputError(
      `no scenario or group is called ${quote(unknown)}; "heddle hil --list" shows them all`,
    );
  return SUITE.filter(({ id }) => only.length === 0 || only.some((name) => isIn(id, name)));
}

/** Throws an UnmetError if there is no board that the suite can talk to. */
export async function meetBoard(target: Target): Promise<Welcome> {
  const probe = new Probe(target);
  try {
    const reply = await probe.hello();
    await loadParts(partsIn(reply.welcome?.geometry));
    const objection = objectionTo(reply);
    if (objection !== undefined) throw new UnmetError(objection);
    return probe.board;
  } catch (error) {
    if (error instanceof Breach)
      throw new UnmetError(
        `no board was found: ${error.message}; check its power, the link and the firmware`,
      );
    throw error;
  } finally {
    probe.close();
  }
}

/** Each scenario gets a connection and a session of its own. */
export async function runScenario(scenario: Scenario, target: Target): Promise<Outcome> {
  const { id, rule } = scenario;
  const startMs = performance.now();
  const probe = new Probe(target);
  let ending: Pick<Outcome, 'verdict' | 'detail'> = { verdict: 'passed' };
  try {
    await tryUntilInTime(scenario, probe);
  } catch (error) {
    ending = { verdict: error instanceof Inapplicable ? 'skipped' : 'failed', detail: messageOf(error) };
  } finally {
    probe.close();
  }
  return { id, rule, ...ending, milliseconds: Math.round(performance.now() - startMs) };
}

/** With short frames many tries fit inside one busy spell of the host, so the tries also outlast the patience. */
async function tryUntilInTime(scenario: Scenario, probe: Probe): Promise<void> {
  const endMs = performance.now() + probe.target.patienceMs;
  for (let tries = 1; ; tries++) {
    try {
      await probe.hello();
      await scenario.run(probe);
      return;
    } catch (error) {
      if (!(error instanceof Missed)) throw error;
      if (tries >= LEAST_TRIES && performance.now() > endMs)
        throw new Breach(
          `in ${tries} tries the board or this host never kept up; in the last, ${error.message}`,
        );
    }
  }
}
