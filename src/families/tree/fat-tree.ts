import { requirePowerOfTwo } from '../../kernels/sizes.js';
import type { Round, Router, Routing } from '../multistage/router.js';
import { restingSettings, WiringBuilder, type Element, type Wiring } from '../multistage/wiring.js';
import { EAST, NORTH, SOUTH, WEST } from './logic/rmesh.js';
import { PARENT } from './logic/switch-words.js';
import { joinBuses, walkBus, type Bus } from './policies/fat-tree-switch.js';

/** A PE's inlet and outlet on each side. Cells climb a mesh, so they never come in by the north or leave by the south. */
const INLET = { [SOUTH]: 0, [WEST]: 1, [EAST]: 2 } as Record<number, number>;
const OUTLET = { [NORTH]: 0, [WEST]: 1, [EAST]: 2 } as Record<number, number>;

/** One switch's mesh for one side of leaving. */
interface Plane {
  readonly node: number;
  readonly side: number;
  /** By row and column. */
  readonly pes: Element[][];
  /** The link that enters each column from below. */
  readonly entries: readonly number[];
  /** The columns that have an output on top. */
  readonly ready: readonly number[];
}

interface Traveller {
  readonly input: number;
  link: number;
  readonly hops: [Plane, Bus][];
}

/**
 * A fat tree whose links double at each level. A switch has a mesh for each side: to its parent from both children,
 * and to a child from the other child and the parent. A connection that finds no bus waits for the next round.
 */
export class FatTreeRouter implements Router {
  readonly wiring: Wiring;
  /** In an order in which every connection meets them: upward, and then downward. */
  private readonly planes: Plane[] = [];
  private readonly leafElements: Element[];
  private readonly builder: WiringBuilder;

  constructor(
    private readonly leaves: number,
    private readonly rows: number,
  ) {
    const levels = requirePowerOfTwo('a fat tree', leaves);
    const builder = (this.builder = new WiringBuilder(leaves));
    const levelOf = (node: number): number => levels - (31 - Math.clz32(node));
    // A switch is offered each link from a child on two meshes, but sets only one of them to take it.
    const up = [...new Array<number[]>(leaves), ...builder.entries().map((input) => [input])];
    const down: number[][] = [[], []];
    for (let level = 1; level < levels; level++) {
      for (let node = leaves >> level; node < (2 * leaves) >> level; node++)
        up[node] = this.addPlane(level - 1, node, PARENT, [...up[2 * node], ...up[2 * node + 1]], 2 ** level);
    }
    for (let child = 2; child < 2 * leaves; child++) {
      const node = child >> 1;
      // Each port from the other child lies between two from the parent, and under an output.
      const entries = up[child ^ 1].flatMap((link, port) =>
        node === 1 ? link : [down[node][2 * port], link, down[node][2 * port + 1]],
      );
      down[child] = this.addPlane(2 * levels - 1 - levelOf(node), node, child & 1, entries, up[child].length);
    }
    this.leafElements = builder
      .entries()
      .map((leaf) => builder.add(2 * levels - 1, [leaf, down[leaves + leaf][0]], 1));
    this.wiring = builder.finish(this.leafElements.map(({ firstLink }) => firstLink));
  }

  route(outputs: Int32Array): Routing {
    const rounds: Round[] = [];
    const waiting = outputs.slice();
    do rounds.push(this.takeRound(waiting));
    while (waiting.some((output) => output >= 0));
    return { rounds, refusals: [] };
  }

  private addPlane(stage: number, node: number, side: number, entries: number[], outputs: number): number[] {
    const { builder, rows } = this;
    const pes = Array.from({ length: rows }, () => entries.map(() => builder.add(stage, [-1, -1, -1], 3)));
    pes.forEach((line, row) => {
      line.forEach(({ inlets, firstLink }, column) => {
        inlets[INLET[SOUTH]] =
          row === rows - 1 ? entries[column] : pes[row + 1][column].firstLink + OUTLET[NORTH];
        if (column === 0) return;
        const west = line[column - 1];
        const [eastward, westward] = [west.firstLink + OUTLET[EAST], firstLink + OUTLET[WEST]];
        inlets[INLET[WEST]] = eastward;
        west.inlets[INLET[EAST]] = westward;
        builder.sharedWires.push([eastward, westward]);
      });
    });
    const pitch = entries.length / outputs;
    const ready = Array.from({ length: outputs }, (_, port) => port * pitch + (pitch >> 1));
    this.planes.push({ node, side, pes, entries, ready });
    return ready.map((column) => pes[0][column].firstLink + OUTLET[NORTH]);
  }

  /** The side by which a cell for that output leaves a switch. */
  private sideFor(node: number, output: number): number {
    const leaf = this.leaves + output;
    const depth = Math.clz32(node) - Math.clz32(leaf);
    return leaf >> depth === node ? (leaf >> (depth - 1)) & 1 : PARENT;
  }

  /** Removes from `waiting` the connections that get through. The last to win a bus always does. */
  private takeRound(waiting: Int32Array): Round {
    const { rows, leafElements } = this;
    const travellers = Array.from(waiting, (_, input): Traveller => ({
      input,
      link: input,
      hops: [],
    })).filter(({ input }) => waiting[input] >= 0);
    const onLink = new Map(
      travellers.filter(({ input }) => waiting[input] !== input).map((each) => [each.link, each]),
    );
    for (const plane of this.planes) {
      const { node, side, pes, entries, ready } = plane;
      const here = new Map<number, Traveller>();
      entries.forEach((link, column) => {
        const traveller = onLink.get(link);
        if (traveller && this.sideFor(node, waiting[traveller.input]) === side) here.set(column, traveller);
      });
      if (here.size === 0) continue;
      for (const bus of joinBuses(entries.length, rows, here.keys(), ready)) {
        const traveller = here.get(bus.source) as Traveller;
        onLink.delete(traveller.link);
        onLink.set((traveller.link = pes[0][bus.destination].firstLink + OUTLET[NORTH]), traveller);
        traveller.hops.push([plane, bus]);
      }
    }
    const [outputs, settings] = [new Int32Array(this.leaves).fill(-1), restingSettings(this.wiring)];
    for (const { input, link, hops } of travellers) {
      const { inlets, firstLink } = leafElements[waiting[input]];
      if (!inlets.includes(link)) continue;
      settings[firstLink] = inlets.indexOf(link);
      for (const [{ pes }, bus] of hops)
        walkBus(bus, rows, (row, column, from, to) => {
          settings[pes[row][column].firstLink + OUTLET[to]] = INLET[from];
        });
      [outputs[input], waiting[input]] = [waiting[input], -1];
    }
    return { outputs, settings };
  }
}
