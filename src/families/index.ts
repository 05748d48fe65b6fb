// The families, and the means to load one's code when a board or a question needs it.
import type { ControlSettings, FullGeometry, Geometry, Scheduling } from '../contract/board.js';
import { isCalled, type Catalogue } from '../contract/catalogue.js';
import { inRunningOrder, type Driver } from '../contract/driver.js';
import type { Family, Part, PartCode } from '../contract/family.js';
import { complaintOf, type Complaint } from '../contract/problem.js';
import type { FigureKinds } from '../contract/stage.js';
import { Systems } from '../contract/systems.js';
import { Lazy } from '../kernels/lazy.js';
import type { MachineDesign } from '../machines/design.js';
import { declareSupervised, SUPERVISED_COUNTERS } from '../machines/supervision/part.js';
import { LIST } from './generated/list.js';
import { OWNERS } from './generated/owners.js';

export const FAMILIES: readonly (Family<MachineDesign> & FigureKinds)[] = LIST;

/** The stages' figures that only grow. */
export const FAMILY_COUNTERS: ReadonlySet<string> = new Set([
  ...FAMILIES.flatMap(({ counters = [] }) => counters),
  ...SUPERVISED_COUNTERS,
]);

const SUPERVISED: Part = {
  ...declareSupervised([...new Set(FAMILIES.flatMap(({ machines }) => machines?.faults ?? []))]),
  code: new Lazy(async () => ({
    CODE: (await import('../machines/supervision/driver.js')).supervisedCode(loadedDesigns),
  })),
};

/** In the order in which their stages run. One part supervises every family's machines. */
export const PARTS: readonly Part[] = [...FAMILIES.flatMap(({ parts }) => parts), SUPERVISED];

/** The family that has a system of this name, or all of them if none is known to. */
function familiesWith(name: unknown): Family<MachineDesign>[] {
  const owner = OWNERS.get(name as string);
  return FAMILIES.filter((family) => family.name === (owner ?? family.name));
}

/** The catalogue that has a system of this name, or with no name all of them. */
export async function loadSystems(name?: unknown): Promise<Systems> {
  const catalogues: Record<string, Catalogue> = {};
  for (const family of familiesWith(name)) catalogues[family.name] = await family.catalogue.load();
  return new Systems(catalogues);
}

/** A part's member of a geometry, or of a mapping in a configuration. */
export function memberOf(holder: unknown, { name }: Part): unknown {
  return (Object(holder) as Record<string, unknown>)[name];
}

/** The parts that any of these name. */
export function partsIn(...holders: unknown[]): Part[] {
  return PARTS.filter((part) =>
    holders.some((holder) => (memberOf(holder, part) ?? undefined) !== undefined),
  );
}

export async function loadParts(parts: readonly Part[]): Promise<void> {
  const additions = parts.flatMap(({ name }) => FAMILIES.flatMap((family) => family.additions?.[name] ?? []));
  for (const code of [...additions, ...parts.map((part) => part.code)]) await code.load();
}

/** Loads the family of the design with that name. With no name, or one that is no design's, it loads them all. */
export async function loadDesigns(name?: unknown): Promise<MachineDesign[]> {
  for (const { machines } of familiesWith(name)) await machines?.code.load();
  if (name !== undefined && !loadedDesigns().some((design) => isCalled(design, name as string)))
    await loadDesigns();
  return loadedDesigns();
}

function loadedDesigns(): MachineDesign[] {
  return FAMILIES.flatMap(({ machines }) => (machines?.code.isLoaded ? machines.code.loaded.MACHINES : []));
}

/** What a host needs to drive such a board. */
export async function loadToDrive(
  board: unknown,
  { supervised }: { readonly supervised?: unknown },
): Promise<void> {
  await loadParts(partsIn(board, { supervised }));
  if (supervised) await loadDesigns((supervised as { design?: unknown }).design);
}

/** What it takes to be such a board, whose host may name any design. */
export async function loadToEmulate(board: unknown): Promise<void> {
  await loadParts(partsIn(board));
  if (partsIn(board).includes(SUPERVISED)) await loadDesigns();
}

export async function loadEverything(): Promise<void> {
  await loadParts(PARTS);
  await loadDesigns();
}

// What follows is for a board whose parts are loaded.

export function codeOf(part: Part): PartCode {
  return part.code.loaded.CODE;
}

export function loadedParts(): Part[] {
  return PARTS.filter(({ code }) => code.isLoaded);
}

/** In the order in which their stages run. A design that is named needs its driver even to be refused. */
export function driversFor(geometry: Geometry, { supervised }: Partial<ControlSettings> = {}): Driver[] {
  return inRunningOrder(partsIn(geometry, { supervised }).flatMap((part) => codeOf(part).drivers));
}

export function withScheduling(geometry: Geometry): FullGeometry {
  const parts = partsIn(geometry);
  const scheduling = parts.reduce<Scheduling>(
    (sofar, part) => ({ ...sofar, ...codeOf(part).scheduling?.(memberOf(geometry, part)) }),
    { planes: 1, reconfigSlots: 0, switching: 'simultaneous' },
  );
  return {
    ...geometry,
    scheduling: parts.some(({ queues }) => queues === 'schedules') ? scheduling : undefined,
  };
}

/** Why a board cannot have that part, or cannot have it beside its others. */
export function vetPart(part: Part, board: FullGeometry): Complaint[] {
  const path = ['board', part.name];
  const schedulers = PARTS.filter(({ queues }) => queues === 'schedules');
  if (schedulers.filter((each) => memberOf(board, each)).indexOf(part) < 1)
    return complaintOf(() => codeOf(part).vet?.(memberOf(board, part), board), ...path);
  const names = schedulers.map(({ name }) => name);
  return [
    {
      path,
      message: `a board has one of ${names.slice(0, -1).join(', ')} and ${names.at(-1) ?? ''} at most`,
    },
  ];
}

/** The names of the families that have a part of this board, or the design that it runs. */
export function familiesOf(geometry: Geometry, { supervised }: ControlSettings): string[] {
  const hasDesign = ({ machines }: Family<MachineDesign>): boolean =>
    supervised !== undefined &&
    machines?.code.isLoaded === true &&
    machines.code.loaded.MACHINES.some((design) => isCalled(design, supervised.design));
  return FAMILIES.filter(
    (family) => family.parts.some((part) => memberOf(geometry, part)) || hasDesign(family),
  ).map(({ name }) => name);
}
