import { emptyFrames, Links, type Element, type Packet } from '../element.js';
import { createElement, type ElementKind } from './qc-switch.js';

interface Node {
  readonly inputs: number[];
  readonly outputs: number[];
}

/** Two links meet at a switch if a route takes one after the other. That is all that is known of the topology. */
function nodesOf(routes: readonly (readonly number[])[]): Node[] {
  let nodes: Node[] = [];
  for (const route of routes) {
    for (let hop = 1; hop < route.length; hop++) {
      const touched = nodes.filter(
        ({ inputs, outputs }) => inputs.includes(route[hop - 1]) || outputs.includes(route[hop]),
      );
      const joined = (side: keyof Node, link: number): number[] => [
        ...new Set([...touched.flatMap((node) => node[side]), link]),
      ];
      nodes = [
        ...nodes.filter((node) => !touched.includes(node)),
        { inputs: joined('inputs', route[hop - 1]), outputs: joined('outputs', route[hop]) },
      ];
    }
  }
  return nodes;
}

/** Switches joined by links. Packets enter on the first link of their flow's route and leave from the last. */
export class Network {
  readonly links: Links[];
  private readonly switches: (Node & { readonly element: Element; readonly ports: number })[];
  /** What each link carries in the current frame. */
  private carried: Packet[][];

  constructor(
    capacities: readonly number[],
    private readonly routes: readonly (readonly number[])[],
    kind: ElementKind,
  ) {
    this.links = capacities.map((capacity) => new Links(capacity));
    this.carried = emptyFrames(capacities.length);
    this.switches = nodesOf(routes).map(({ inputs, outputs }) => {
      const ports = Math.max(inputs.length, outputs.length);
      const links = Array.from({ length: ports }, (_, port) => this.links[outputs.at(port) ?? outputs[0]]);
      // A route may pass one switch twice, so its place goes with the packet, as its `input`.
      const outputOf = ({ flow, input: hop }: Packet): number => outputs.indexOf(routes[flow][hop]);
      return { inputs, outputs, ports, element: createElement(kind, links, outputOf) };
    });
  }

  /** The most frames that a flow's packets take. A link takes one here, and that stands for its propagation. */
  delayBound(flow: number): number {
    return this.routes[flow].reduce((frames, link, hop) => {
      const element =
        hop === 0 ? undefined : this.switches.find(({ outputs }) => outputs.includes(link))?.element;
      return frames + 1 + (element?.delayFrames ?? 0);
    }, 0);
  }

  /** Returns what every link carries in this frame, and what left the network in it. */
  step(entering: readonly Packet[]): { carried: readonly Packet[][]; delivered: Packet[] } {
    const { carried, routes } = this;
    const goesOn = ({ flow, input: hop }: Packet): boolean => hop + 1 < routes[flow].length;
    const next = emptyFrames(carried.length);
    for (const { inputs, outputs, ports, element } of this.switches) {
      const arriving = Array.from({ length: ports }, (_, port) =>
        port < inputs.length
          ? carried[inputs[port]].filter(goesOn).map((packet) => ({ ...packet, input: packet.input + 1 }))
          : [],
      );
      const leaving = element.step(arriving);
      outputs.forEach((link, port) => (next[link] = leaving[port]));
    }
    for (const packet of entering) next[routes[packet.flow][0]].push({ ...packet, input: 0 });
    this.carried = next.map((packets, link) => this.links[link].carry(packets));
    return { carried: this.carried, delivered: carried.flat().filter((packet) => !goesOn(packet)) };
  }
}
