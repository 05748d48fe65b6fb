// Any fabric as elements and links. Links 0 to ports - 1 are its inputs; every other is one element's outlet.

export interface Element {
  readonly stage: number;
  /** A 2×2 element that is always either straight or crossed. */
  readonly isSwap: boolean;
  /** The link at each inlet; -1 where there is none. */
  readonly inlets: number[];
  /** Its outlets are the links from this one on. */
  readonly firstLink: number;
  readonly outlets: number;
}

export interface Wiring {
  readonly ports: number;
  readonly links: number;
  readonly elements: readonly Element[];
  /** The link of each output. */
  readonly exits: readonly number[];
  /** Pairs of links that are the two directions of one wire, and so cannot both be used. */
  readonly sharedWires: readonly (readonly [number, number])[];
}

/** For each link, the inlet of its element that drives it, or -1. */
export type Settings = Int16Array;

export class WiringBuilder {
  readonly sharedWires: [number, number][] = [];
  private readonly elements: Element[] = [];
  private links: number;

  constructor(readonly ports: number) {
    this.links = ports;
  }

  /** The fabric's inputs. */
  entries(): number[] {
    return Array.from({ length: this.ports }, (_, input) => input);
  }

  add(stage: number, inlets: number[], outlets: number, isSwap = false): Element {
    const element = { stage, isSwap, inlets, firstLink: this.links, outlets };
    this.links += outlets;
    this.elements.push(element);
    return element;
  }

  /** An element on each run of `inlets` lines. Returns their outlets, in order. */
  addStage(
    stage: number,
    lines: readonly number[],
    inlets: number,
    outlets: number,
    isSwap = false,
  ): number[] {
    const first = this.links;
    for (let at = 0; at < lines.length; at += inlets)
      this.add(stage, lines.slice(at, at + inlets), outlets, isSwap);
    return Array.from({ length: this.links - first }, (_, index) => first + index);
  }

  /** An element across some of `lines`, whose outlets take their places. */
  addInPlace(stage: number, lines: number[], places: readonly number[]): Element {
    const inlets = places.map((place) => lines[place]);
    const element = this.add(stage, inlets, places.length, places.length === 2);
    places.forEach((place, outlet) => (lines[place] = element.firstLink + outlet));
    return element;
  }

  finish(exits: readonly number[]): Wiring {
    const { ports, links, elements, sharedWires } = this;
    return { ports, links, elements, exits, sharedWires };
  }
}

/** Every swap element straight, and every other idle. */
export function restingSettings({ links, elements }: Wiring): Settings {
  const settings = new Int16Array(links).fill(-1);
  for (const { isSwap, firstLink } of elements) if (isSwap) setSwap(settings, firstLink, 0);
  return settings;
}

export function setSwap(settings: Settings, firstLink: number, crossed: number): void {
  settings[firstLink] = crossed;
  settings[firstLink + 1] = crossed ^ 1;
}

export function join(
  settings: Settings,
  { isSwap, firstLink }: Element,
  inlet: number,
  outlet: number,
): void {
  if (isSwap) setSwap(settings, firstLink, inlet ^ outlet);
  else settings[firstLink + outlet] = inlet;
}

/** Reads a table of `rows` rows column by column: the links from one stage of a Clos network to the next. */
export function transposed(lines: readonly number[], rows: number): number[] {
  const columns = lines.length / rows;
  return lines.map((_, at) => lines[(at % rows) * columns + Math.floor(at / rows)]);
}
