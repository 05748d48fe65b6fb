import type { State } from '../../machines/state.js';
import type { Netlist, Settings } from './netlist.js';

export interface Mishap {
  readonly kind: 'collision' | 'dark-inlet' | 'unused-port';
  /** Its place among the netlist's switches. */
  readonly switchIndex: number;
  readonly label: number;
}

/**
 * Moves labelled packets through a netlist by the switches' settings alone. A label is not 0, which is an empty
 * slot. Each fibre is a ring, so a slot costs the same however long the fibres are.
 */
export class Simulator {
  /** What left in the last slot, by port. */
  readonly sent: Int32Array;
  readonly lost: Int32Array;
  /** The first thing that went wrong in the last slot. The packet that it names is gone. */
  mishap: Mishap | undefined;
  private readonly light: Int32Array;
  private readonly leadsOn: Uint8Array;
  private readonly inputs: Int32Array;
  private readonly outputs: Int32Array;
  private readonly losses: Int32Array;
  // By inlet.
  private readonly inletLinks: Int32Array;
  private readonly owners: Int32Array;
  private readonly firstOutlets: Int32Array;
  private readonly outletCounts: Int32Array;
  // By fibre.
  private readonly nearEnds: Int32Array;
  private readonly farEnds: Int32Array;
  private readonly ringStarts: Int32Array;
  private readonly heads: Int32Array;
  private readonly rings: Int32Array;

  constructor({ links, inputs, outputs, losses, switches, fibres }: Netlist, state: State) {
    this.light = new Int32Array(links);
    this.inputs = Int32Array.from(inputs);
    this.outputs = Int32Array.from(outputs);
    this.losses = Int32Array.from(losses);
    this.sent = new Int32Array(outputs.length);
    this.lost = new Int32Array(losses.length);
    this.inletLinks = Int32Array.from(switches.flatMap(({ inlets }) => inlets));
    this.owners = Int32Array.from(switches.flatMap(({ inlets }, index) => inlets.map(() => index)));
    this.firstOutlets = this.owners.map((owner) => switches[owner].outlets[0]);
    this.outletCounts = this.owners.map((owner) => switches[owner].outlets.length);
    this.nearEnds = Int32Array.from(fibres, ({ from }) => from);
    this.farEnds = Int32Array.from(fibres, ({ to }) => to);
    this.leadsOn = new Uint8Array(links);
    for (const link of [...this.inletLinks, ...this.nearEnds, ...outputs, ...losses]) this.leadsOn[link] = 1;
    this.rings = state.int32(fibres.reduce((total, { slots }) => total + slots, 0));
    this.heads = state.int32(fibres.length);
    this.ringStarts = new Int32Array(fibres.length + 1);
    fibres.forEach(({ slots }, fibre) => (this.ringStarts[fibre + 1] = this.ringStarts[fibre] + slots));
  }

  step(labels: Int32Array, settings: Settings): void {
    const { light, inputs, nearEnds, farEnds, ringStarts, heads, rings } = this;
    for (let input = 0; input < inputs.length; input++) light[inputs[input]] = labels[input];
    for (let fibre = 0; fibre < heads.length; fibre++)
      light[farEnds[fibre]] = rings[ringStarts[fibre] + heads[fibre]];
    this.crossSwitches(settings);
    for (let fibre = 0; fibre < heads.length; fibre++) {
      const at = ringStarts[fibre] + heads[fibre];
      rings[at] = light[nearEnds[fibre]];
      light[nearEnds[fibre]] = 0;
      heads[fibre] = at + 1 === ringStarts[fibre + 1] ? 0 : heads[fibre] + 1;
    }
    this.collect(this.outputs, this.sent);
    this.collect(this.losses, this.lost);
  }

  private crossSwitches(settings: Settings): void {
    const { light, leadsOn, inletLinks, firstOutlets, outletCounts } = this;
    this.mishap = undefined;
    for (let inlet = 0; inlet < inletLinks.length; inlet++) {
      const label = light[inletLinks[inlet]];
      if (label === 0) continue;
      light[inletLinks[inlet]] = 0;
      const outlet = settings[inlet];
      const link = firstOutlets[inlet] + outlet;
      if (outlet >>> 0 >= outletCounts[inlet]) this.note('dark-inlet', inlet, label);
      else if (leadsOn[link] === 0) this.note('unused-port', inlet, label);
      else if (light[link] !== 0) this.note('collision', inlet, label);
      else light[link] = label;
    }
  }

  private collect(ports: Int32Array, labels: Int32Array): void {
    for (let port = 0; port < ports.length; port++) {
      labels[port] = this.light[ports[port]];
      this.light[ports[port]] = 0;
    }
  }

  private note(kind: Mishap['kind'], inlet: number, label: number): void {
    this.mishap ??= { kind, switchIndex: this.owners[inlet], label };
  }
}
