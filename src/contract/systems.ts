import { InputError, quote } from '../kernels/errors.js';
import type { About } from './about.js';
import { isCalled, type Catalogue, type CatalogueEntry, type SystemInfo } from './catalogue.js';
import { parseTrace, type Trace, type TraceVerdict } from './trace.js';

/** Some families' catalogues, by the family's name. */
export class Systems {
  constructor(private readonly catalogues: Readonly<Record<string, Catalogue>>) {}

  list(): SystemInfo[] {
    return this.all().map(describe);
  }

  explain(name: string): SystemInfo {
    return describe(this.find(name));
  }

  about(family: string): About | undefined {
    return this.catalogues[family].ABOUT;
  }

  has(name: string): boolean {
    return this.all().some((entry) => isCalled(entry, name));
  }

  solve(name: string, problem: unknown): unknown {
    return this.find(name).solve(problem);
  }

  draw(name: string, answer: unknown): string {
    const { id, family } = this.find(name);
    const picture = this.catalogues[family].drawAnswer?.(Object(answer) as object);
    if (picture !== undefined) return picture;
    throw new InputError(`this answer of ${id} has no picture; only a routed fabric has one`);
  }

  verify(trace: Trace): TraceVerdict {
    const parsed = parseTrace(trace);
    const verdict = this.find(parsed.system).verify?.(parsed);
    if (!verdict) throw new InputError(`${parsed.system} leaves no traces`);
    return verdict;
  }

  private all(): Listed[] {
    return Object.entries(this.catalogues).flatMap(([family, { CATALOGUE }]) =>
      CATALOGUE.map((entry) => ({ ...entry, family })),
    );
  }

  private find(name: string): Listed {
    for (const [family, { CATALOGUE }] of Object.entries(this.catalogues)) {
      const entry = CATALOGUE.find((each) => isCalled(each, name));
      if (entry) return { ...entry, family };
    }
    throw new InputError(`no system is called ${quote(name)}; "heddle list" shows them all`);
  }
}

type Listed = CatalogueEntry & { readonly family: string };

function describe({
  id,
  aliases = [],
  family,
  roles,
  summary,
  guarantee,
  source,
  example,
}: Listed): SystemInfo {
  return { id, aliases: [...aliases], family, roles: [...roles], summary, guarantee, source, example };
}
