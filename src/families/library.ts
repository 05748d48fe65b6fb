// The catalogue as the library offers it. Its functions cannot wait, so importing this loads every family.
import type { Solutions, SystemId, SystemInfo } from '../contract/catalogue.js';
import { Systems } from '../contract/systems.js';
import type { Trace, TraceVerdict } from '../contract/trace.js';
import { CATALOGUES } from './generated/catalogues.js';

const systems = new Systems(CATALOGUES);

export function listSystems(): SystemInfo[] {
  return systems.list();
}

export function explainSystem(name: string): SystemInfo {
  return systems.explain(name);
}

/** Makes one decision with a system. The problem is plain data, as the family's page in docs/ gives it. */
export function solve<Id extends SystemId, const Problem>(name: Id, problem: Problem): Solutions<Problem>[Id];
export function solve(name: string, problem: unknown): unknown;
export function solve(name: string, problem: unknown): unknown {
  return systems.solve(name, problem);
}

/** Replays a trace on its system's model, and has the independent checker judge it. */
export function verifyTrace(trace: Trace): TraceVerdict {
  return systems.verify(trace);
}
