import { InputError, quote } from '../kernels/errors.js';
import { buffer } from './buffer/family.js';
import { circuit } from './circuit/family.js';
import type { CatalogueEntry, Duty, Family, Role } from '../contract/family.js';
import { loadBalanced } from './load-balanced/family.js';
import { crossbar } from './crossbar/family.js';
import { multistage } from './multistage/family.js';
import { tree } from './tree/family.js';
import { wdm } from './wdm/family.js';
import { quasiCircuit } from './quasi-circuit/family.js';
import { delayLine } from './delay-line/family.js';
import { MACHINES } from './machines.js';
import { supervising } from '../machines/supervision/driver.js';
import { parseTrace, type Trace, type TraceVerdict } from '../contract/trace.js';

export const FAMILIES: readonly Family[] = [
  circuit,
  buffer,
  loadBalanced,
  crossbar,
  multistage,
  tree,
  wdm,
  quasiCircuit,
  delayLine,
];

/** In the order in which their stages run. One duty supervises every family's machines. */
export const DUTIES: readonly Duty[] = [...FAMILIES.flatMap(({ duties }) => duties), supervising(MACHINES)];

export interface SystemInfo {
  id: string;
  aliases: string[];
  family: string;
  roles: Role[];
  summary: string;
  guarantee: string;
  source: string;
  example: string;
}

export function listSystems(): SystemInfo[] {
  return FAMILIES.flatMap((family) => family.catalogue.map((entry) => describe(family, entry)));
}

export function explainSystem(name: string): SystemInfo {
  return describe(...find(name));
}

/** Makes one decision with a system. The problem is plain data, as the family's page in docs/ gives it. */
export function solve(name: string, problem: unknown): unknown {
  return find(name)[1].solve(problem);
}

/** Replays a trace on its system's model, and has the independent checker judge it. */
export function verifyTrace(trace: Trace): TraceVerdict {
  const parsed = parseTrace(trace);
  const verdict = find(parsed.system)[1].verify?.(parsed);
  if (!verdict) throw new InputError(`${parsed.system} leaves no traces`);
  return verdict;
}

function find(name: string): [Family, CatalogueEntry] {
  for (const family of FAMILIES) {
    const entry = family.catalogue.find(({ id, aliases }) => id === name || aliases?.includes(name));
    if (entry) return [family, entry];
  }
  throw new InputError(`no system is called ${quote(name)}; "heddle list" shows them all`);
}

function describe(family: Family, entry: CatalogueEntry): SystemInfo {
  const { id, aliases = [], roles, summary, guarantee, source, example } = entry;
  return {
    id,
    aliases: [...aliases],
    family: family.name,
    roles: [...roles],
    summary,
    guarantee,
    source,
    example,
  };
}
