import { Colouring } from '../../../kernels/colouring.js';
import { UnmetError } from '../../../kernels/errors.js';
import type { Population, SlotTable } from '../racks/population.js';

/** At switch × groups + group: the group that its mirror points to, or -1. Each switch is a matching. */
export type Mirrors = Int16Array;

/** At slot × N + card: the switch whose fibre the rack's crossbar joins to that card. */
export interface Crossbars {
  readonly sending: Uint16Array;
  readonly receiving: Uint16Array;
}

/** The free colours at each end among which the shortest exchange is sought. */
const CANDIDATES = 8;

/** As a chassis powers up: switch k joins each group to the k-th after it. */
export function rotations(groups: number, switches: number): Mirrors {
  return new Int16Array(switches * groups).map((_, at) => (at + Math.floor(at / groups)) % groups);
}

/**
 * Gives each pair of groups its links on the working switches, and returns just those. A mirror that already
 * makes a needed link stays, unless a new link can be had in no other way.
 */
export function setMirrors(population: Population, working: readonly number[], current: Mirrors): Mirrors {
  const { groups, switchesNeeded } = population;
  if (working.length < switchesNeeded) {
    throw new UnmetError(
      `${population.cards} cards in these racks need ${switchesNeeded} MEMS switches, but only ${working.length} work`,
    );
  }
  const lacking = new Int32Array(groups * groups).map((_, pair) =>
    population.links(Math.floor(pair / groups), pair % groups),
  );
  const colouring = new Colouring(groups, working.length);
  working.forEach((number, colour) => {
    for (let from = 0; from < groups; from++) {
      const to = current[number * groups + from];
      if (to < 0 || lacking[from * groups + to] === 0 || !colouring.isFreeAtOutput(to, colour)) continue;
      colouring.place(from, to, colour);
      lacking[from * groups + to]--;
    }
  });
  lacking.forEach((count, pair) => {
    for (let link = 0; link < count; link++) addLink(colouring, Math.floor(pair / groups), pair % groups);
  });
  const links = new Int16Array(current.length).fill(-1);
  working.forEach((number, colour) => {
    for (let from = 0; from < groups; from++)
      links[number * groups + from] = colouring.outputOf(from, colour);
  });
  return links;
}

function addLink(colouring: Colouring, from: number, to: number): void {
  if (colouring.placeGreedily(from, to)) return;
  const colours = Array.from({ length: colouring.colours }, (_, colour) => colour);
  const atInput = colours.filter((colour) => colouring.isFreeAtInput(from, colour)).slice(0, CANDIDATES);
  const atOutput = colours.filter((colour) => colouring.isFreeAtOutput(to, colour)).slice(0, CANDIDATES);
  let best = { length: Infinity, a: 0, b: 0 };
  for (const a of atInput) {
    for (const b of atOutput) {
      const length = colouring.pathLength(to, a, b);
      if (length < best.length) best = { length, a, b };
    }
  }
  colouring.exchange(from, to, best.a, best.b);
}

export function mirrorsToMove(current: Mirrors, links: Mirrors): number {
  return links.reduce((count, to, at) => count + Number(to >= 0 && to !== current[at]), 0);
}

function blankCrossbars(entries: number): Crossbars {
  return { sending: new Uint16Array(entries), receiving: new Uint16Array(entries) };
}

/**
 * In each slot, the senders of one group that reach another take the switches between the two in rising order.
 * A board derives its tables from a ring by this same rule.
 */
export function setCrossbars(
  population: Population,
  table: SlotTable,
  links: Mirrors,
  { sending, receiving }: Crossbars = blankCrossbars(table.length),
): Crossbars {
  const { cards, groups, groupOf } = population;
  // Each pair's links form a list through `nextLink`. A sender that finds none left gets a switch that is not there.
  const switches = links.length / groups;
  const firstLink = new Int32Array(groups * groups).fill(switches);
  const nextLink = new Int32Array(links.length + groups).fill(switches);
  for (let at = links.length - 1; at >= 0; at--) {
    if (links[at] < 0) continue;
    const pair = (at % groups) * groups + links[at];
    nextLink[at] = firstLink[pair];
    firstLink[pair] = Math.floor(at / groups);
  }
  const unused = new Int32Array(groups * groups);
  for (let first = 0; first < table.length; first += cards) {
    unused.set(firstLink);
    for (let card = 0; card < cards; card++) {
      const from = groupOf[card];
      const receiver = table[first + card];
      const pair = from * groups + groupOf[receiver];
      const number = unused[pair];
      unused[pair] = nextLink[number * groups + from];
      sending[first + card] = receiving[first + receiver] = number;
    }
  }
  return { sending, receiving };
}
