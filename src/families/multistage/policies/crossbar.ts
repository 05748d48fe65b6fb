import { Switchboard } from '../router.js';
import { WiringBuilder, type Settings } from '../wiring.js';

/** One element with a crosspoint for every pair. */
export class CrossbarRouter extends Switchboard {
  constructor(ports: number) {
    const builder = new WiringBuilder(ports);
    super(builder.finish(builder.addStage(0, builder.entries(), ports, ports)));
  }

  protected takePath(): undefined {
    return undefined;
  }

  protected freePath(): void {
    // The ports are all that a connection holds.
  }

  protected settings(): Settings {
    const { links, exits } = this.wiring;
    const settings = new Int16Array(links).fill(-1);
    this.outputs.forEach((output, input) => {
      if (output >= 0) settings[exits[output]] = input;
    });
    return settings;
  }
}
