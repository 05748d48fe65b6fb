import { join, restingSettings, transposed, WiringBuilder, type Settings, type Wiring } from './wiring.js';

export interface ClosShape {
  readonly ports: number;
  readonly edgePorts: number;
  readonly middles: number;
  readonly lastPorts: number;
}

export function closWiring({ ports, edgePorts, middles, lastPorts }: ClosShape): Wiring {
  const [firsts, lasts] = [ports / edgePorts, ports / lastPorts];
  const builder = new WiringBuilder(ports);
  const first = builder.addStage(0, builder.entries(), edgePorts, middles);
  const middle = builder.addStage(1, transposed(first, firsts), firsts, lasts);
  return builder.finish(builder.addStage(2, transposed(middle, middles), middles, lastPorts));
}

/** Sets all three stages, given the middle switch of each input's connection. */
export function closSettings(
  shape: ClosShape,
  wiring: Wiring,
  outputs: Int32Array,
  middleOf: Int32Array,
): Settings {
  const { ports, edgePorts, middles, lastPorts } = shape;
  const { elements } = wiring;
  const firsts = ports / edgePorts;
  const settings = restingSettings(wiring);
  outputs.forEach((output, input) => {
    if (output < 0) return;
    const [first, middle, last] = [
      Math.floor(input / edgePorts),
      middleOf[input],
      Math.floor(output / lastPorts),
    ];
    join(settings, elements[first], input % edgePorts, middle);
    join(settings, elements[firsts + middle], first, last);
    join(settings, elements[firsts + middles + last], middle, output % lastPorts);
  });
  return settings;
}
