import { InputError } from '../../kernels/errors.js';

/** A memoryless crossbar. Links are numbered through the whole netlist, and a switch's outlets are consecutive. */
export interface Switch {
  readonly name: string;
  readonly inlets: readonly number[];
  readonly outlets: readonly number[];
  /** Where its inlets start in the settings. */
  readonly firstInlet: number;
}

/** A 2×2 switch whose outlet 1 comes back to its inlet 1. */
export interface Cell extends Switch {
  readonly loopSlots: number;
}

export interface Fibre {
  readonly from: number;
  readonly to: number;
  readonly slots: number;
}

export interface Netlist {
  readonly links: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** The ports by which lost packets leave. */
  readonly losses: readonly number[];
  /** Light crosses them in this order, unless a fibre holds it back. */
  readonly switches: readonly Switch[];
  readonly fibres: readonly Fibre[];
}

/** For every inlet of every switch, the outlet of that switch which it reaches, or DARK. */
export type Settings = Int32Array;
export const DARK = -1;

const MOST_LINKS = 2 ** 17;

export class NetlistBuilder {
  readonly switches: Switch[] = [];
  private readonly fibres: Fibre[] = [];
  private readonly inputs: number[] = [];
  private readonly losses: number[] = [];
  private links = 0;
  private inlets = 0;

  newLinks(count: number): number[] {
    const first = this.links;
    if ((this.links += count) > MOST_LINKS)
      throw new InputError(`this design is too large: it has over ${MOST_LINKS} links`);
    return Array.from({ length: count }, (_, index) => first + index);
  }

  addInputs(count: number): number[] {
    const links = this.newLinks(count);
    this.inputs.push(...links);
    return links;
  }

  addLosses(links: readonly number[]): void {
    this.losses.push(...links);
  }

  addSwitch(name: string, inlets: readonly number[], outlets: number): Switch {
    const added = { name, inlets, outlets: this.newLinks(outlets), firstInlet: this.inlets };
    this.inlets += inlets.length;
    this.switches.push(added);
    return added;
  }

  /** Gives the far end. A fibre of no length is the link itself. */
  addFibre(from: number, slots: number): number {
    if (slots === 0) return from;
    const [to] = this.newLinks(1);
    this.fibres.push({ from, to, slots });
    return to;
  }

  /** A switch whose last outlets come back to its last inlets, through fibres of these lengths. */
  addLooped(name: string, inlets: readonly number[], exits: number, loops: readonly number[]): Switch {
    const returns = this.newLinks(loops.length);
    const added = this.addSwitch(name, [...inlets, ...returns], exits + loops.length);
    loops.forEach((slots, loop) => {
      this.fibres.push({ from: added.outlets[exits + loop], to: returns[loop], slots });
    });
    return added;
  }

  addCells(name: string, input: number, loops: readonly number[]): Chain {
    let output = input;
    const cells = loops.map((loopSlots, index) => {
      const cell = this.addLooped(loops.length > 1 ? `${name} ${index}` : name, [output], 1, [loopSlots]);
      output = cell.outlets[0];
      return { ...cell, loopSlots };
    });
    return { cells, output };
  }

  finish(outputs: readonly number[]): Netlist {
    const { links, inputs, losses, switches, fibres } = this;
    return { links, inputs, outputs, losses, switches, fibres };
  }
}

export interface Chain {
  readonly cells: readonly Cell[];
  readonly output: number;
}

export function newSettings({ switches }: Netlist): Settings {
  return new Int32Array(switches.reduce((count, { inlets }) => count + inlets.length, 0)).fill(DARK);
}

export function isTwoByTwo({ inlets, outlets }: Switch): boolean {
  return inlets.length === 2 && outlets.length === 2;
}

export function setCell(settings: Settings, { firstInlet }: Switch, isCross: boolean): void {
  settings[firstInlet] = Number(isCross);
  settings[firstInlet + 1] = Number(!isCross);
}

/** The loops `scale`, 2 × `scale`, 4 × `scale` and so on. */
export function doublings(count: number, scale = 1): number[] {
  return Array.from({ length: count }, (_, bit) => scale * 2 ** bit);
}

/** The loops 1, 2, … 2^(levels - 1), … 2, 1, scaled. */
export function upAndDown(levels: number, scale = 1): number[] {
  return [...doublings(levels, scale), ...doublings(levels - 1, scale).reverse()];
}

/** Joins one inlet of a switch with one outlet to that outlet, or none if `chosen` is negative. */
export function select(settings: Settings, { firstInlet, inlets }: Switch, chosen: number): void {
  for (let inlet = 0; inlet < inlets.length; inlet++)
    settings[firstInlet + inlet] = inlet === chosen ? 0 : DARK;
}
