import { routeInTwoHops, type MeshRouting } from '../logic/two-hop.js';
import type { Rates } from './mesh-throughput.js';

const MOST_WAVELENGTHS = 64;
const MOST_WAVELENGTH_GBPS = 10;
const MOST_AWGR_PORTS = 100;

export interface UniformMesh extends Partial<MeshRouting> {
  /** Of a node's whole capacity, which is twice the line rate. */
  guaranteedThroughput: number;
  doubleMesh: { links: number; linkGbps: number };
  singleMesh: { links: number; linkGbps: number };
  awgr: {
    fibres: number;
    wavelengthsPerFibre: number;
    wavelengthGbps: number;
    /** Where it is past what optics could do when it was designed. */
    warnings: string[];
    /** By input and wavelength, if one fibre can hold them. */
    outputs?: number[][];
  };
}

/** Three builds of the same thing: every pair of cards has a channel, and every cell crosses two. */
export function uniformMesh(ports: number, lineRateGbps: number, traffic?: Rates): UniformMesh {
  const [links, linkGbps] = [ports * ports, (2 * lineRateGbps) / ports];
  const warnings = [
    ports > MOST_WAVELENGTHS && `${ports} wavelengths on a fibre is more than ${MOST_WAVELENGTHS}`,
    linkGbps > MOST_WAVELENGTH_GBPS &&
      `${linkGbps} Gb/s on a wavelength is more than ${MOST_WAVELENGTH_GBPS}`,
    ports > MOST_AWGR_PORTS && `an AWGR of ${ports} ports is larger than about ${MOST_AWGR_PORTS}`,
  ].filter((warning) => warning !== false);
  const numbers = Array.from({ length: ports }, (_, index) => index);
  return {
    guaranteedThroughput: 1 / 2,
    doubleMesh: { links: 2 * links, linkGbps: linkGbps / 2 },
    singleMesh: { links, linkGbps },
    awgr: {
      fibres: 2 * ports,
      wavelengthsPerFibre: ports,
      wavelengthGbps: linkGbps,
      warnings,
      ...(ports <= MOST_WAVELENGTHS && {
        outputs: numbers.map((input) => numbers.map((wavelength) => (input + wavelength) % ports)),
      }),
    },
    ...(traffic &&
      routeInTwoHops(
        traffic,
        () => 1 / ports,
        () => true,
      )),
  };
}
