import { InputError, quote } from '../kernels/errors.js';
import { circuit } from './circuit/family.js';
import type { CatalogueEntry, Family, Role } from './family.js';

/** In the order in which their stages run. */
export const FAMILIES: readonly Family[] = [circuit];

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
