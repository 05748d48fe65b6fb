import { z } from 'zod';
import { integer, parseProblem } from '../../../contract/problem.js';
import { bitsFor } from '../../../kernels/bits.js';
import { MAX_PORTS } from '../../../kernels/matrix.js';
import { foffBounds } from '../policies/foff.js';
import { uniformMesh, type UniformMesh } from '../policies/uniform-mesh.js';
import { MAX_GROUPS, Population } from '../racks/population.js';

const positive = z.number().gt(0).max(1e9);

/** The defaults are those of Keslassy's 100 Tb/s router. */
export const ROUTER_QUESTION = z.strictObject({
  groups: integer(1, MAX_GROUPS),
  cardsPerGroup: integer(1, 64),
  lineRateGbps: positive.default(160),
  serialGbps: positive.default(10),
  wattsPerSerialLink: positive.default(0.4),
  wattsPerCard: positive.default(200),
  leastPacketBytes: positive.default(40),
  bufferMilliseconds: positive.default(250),
  recoveryMilliseconds: positive.default(50),
  clockNanoseconds: positive.default(4),
  baud: positive.default(921_600),
});

export interface RouterQuestion {
  groups: number;
  cardsPerGroup: number;
  lineRateGbps?: number | undefined;
  serialGbps?: number | undefined;
  wattsPerSerialLink?: number | undefined;
  wattsPerCard?: number | undefined;
  leastPacketBytes?: number | undefined;
  bufferMilliseconds?: number | undefined;
  recoveryMilliseconds?: number | undefined;
  /** Of a scheduler in hardware. */
  clockNanoseconds?: number | undefined;
  /** Of the link that carries the tables. */
  baud?: number | undefined;
}

export interface RouterAnswer {
  cards: number;
  capacityTbps: number;
  flatMesh: UniformMesh['singleMesh'];
  /** `switches` is the published L + G - 1. `worst` is exact, and is left out above 1,024 cards. */
  mems: { switches: number; ports: number; whenFull: number; worst?: WorstPopulation };
  crossbar: { slices: number; inputs: number; outputs: number };
  electronic: { channels: number; kilowatts: number };
  card: { packetNanoseconds: number; bufferBytes: number; rackKilowatts: number };
  foff: ReturnType<typeof foffBounds>;
  /** A scheduler in hardware. The published figure for a decomposition counts P² edges where there are PN. */
  cores: { cycles: number; groupBits: number; decompositionBits: number; publishedDecompositionBits: number };
  transfer: { ringBytes: number; ringMilliseconds: number; tableBytes: number; tableMilliseconds: number };
}

export function sizeRouter(question: RouterQuestion): RouterAnswer {
  const given = parseProblem(ROUTER_QUESTION, question);
  const { groups, cardsPerGroup, lineRateGbps, serialGbps } = given;
  const cards = groups * cardsPerGroup;
  const switches = cardsPerGroup + groups - 1;
  const channels = Math.ceil((2 * cards * lineRateGbps) / serialGbps);
  const width = bitsFor(cards - 1);
  const decompositionBits = (edges: number): number =>
    2 * cardsPerGroup * cards * (width + 1) + 4 * edges * width;
  const [ringBytes, tableBytes] = [cards, cards * cards].map((entries) => Math.ceil((entries * width) / 8));
  const millisecondsFor = (bytes: number): number => (1e4 * bytes) / given.baud;
  return {
    cards,
    capacityTbps: (cards * lineRateGbps) / 1000,
    flatMesh: uniformMesh(cards, lineRateGbps).singleMesh,
    mems: {
      switches,
      ports: groups,
      whenFull: groups * Math.ceil(cardsPerGroup / groups),
      ...(cards <= MAX_PORTS && { worst: worstPopulation(groups, cardsPerGroup) }),
    },
    crossbar: {
      slices: Math.ceil((2 * lineRateGbps) / serialGbps),
      inputs: cardsPerGroup,
      outputs: switches,
    },
    electronic: { channels, kilowatts: (channels * given.wattsPerSerialLink) / 1000 },
    card: {
      packetNanoseconds: (8 * given.leastPacketBytes) / lineRateGbps,
      bufferBytes: Math.ceil((lineRateGbps * given.bufferMilliseconds * 1e6) / 8),
      rackKilowatts: (cardsPerGroup * given.wattsPerCard) / 1000,
    },
    foff: foffBounds(cards),
    cores: {
      cycles: Math.floor((1e6 * given.recoveryMilliseconds) / given.clockNanoseconds),
      groupBits: groups ** 2 * (width + 5) + 2 * groups * width,
      decompositionBits: decompositionBits(cardsPerGroup * cards),
      publishedDecompositionBits: decompositionBits(cardsPerGroup ** 2),
    },
    transfer: {
      ringBytes,
      ringMilliseconds: millisecondsFor(ringBytes),
      tableBytes,
      tableMilliseconds: millisecondsFor(tableBytes),
    },
  };
}

export interface WorstPopulation {
  switches: number;
  population: number[];
}

/** The population that needs the most switches, found exactly for each total and each largest group. */
export function worstPopulation(groups: number, cardsPerGroup: number): WorstPopulation {
  let worst: WorstPopulation = { switches: 0, population: [] };
  for (let largest = cardsPerGroup; largest + groups - 1 > worst.switches && largest > 0; largest--) {
    // From m² cards on, every group needs one link, so larger totals bring nothing new.
    const mostCards = Math.min(groups * largest, Math.max(largest ** 2, largest + groups - 1));
    for (let cards = largest; cards <= mostCards; cards++) {
      const population = neediest(groups, largest, cards);
      const switches = new Population(population).switchesNeeded;
      if (switches > worst.switches) worst = { switches, population };
    }
  }
  return worst;
}

/** Dynamic programming over the other groups: the fewest cards with which they need each number of links. */
function neediest(groups: number, largest: number, cards: number): number[] {
  const mostLinks = Math.ceil(largest ** 2 / cards);
  const sizeFor = (links: number): number => links && Math.floor(((links - 1) * cards) / largest) + 1;
  const width = largest + groups;
  const fewest = new Float64Array(groups * width).fill(Infinity);
  const choices = new Int32Array(groups * width);
  fewest[0] = 0;
  for (let at = width; at < fewest.length; at++) {
    for (let links = 0; links <= Math.min(mostLinks, at % width); links++) {
      const used = fewest[at - width - links] + sizeFor(links);
      if (used >= fewest[at] || used > cards - largest) continue;
      fewest[at] = used;
      choices[at] = links;
    }
  }
  const sizes = [largest];
  let at = fewest.findLastIndex(Number.isFinite);
  // Cards that are left over go anywhere: a larger group never needs fewer links.
  for (let spare = cards - largest - fewest[at]; at >= width; at -= width + choices[at]) {
    const extra = Math.min(spare, largest - sizeFor(choices[at]));
    sizes.push(sizeFor(choices[at]) + extra);
    spare -= extra;
  }
  return sizes.sort((a, b) => b - a);
}
