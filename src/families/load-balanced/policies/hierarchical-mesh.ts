import { InputError } from '../../../kernels/errors.js';
import type { Population } from '../racks/population.js';

export interface HierarchicalMesh {
  linkGbps: number;
  /** By the busiest link, at full load. */
  neededGbps: number;
  supportedLoad: number;
  overloadedLinks: { fromGroup: number; toGroup: number; neededGbps: number }[];
}

/** Fixed links between racks, sized for full racks. Cards that are missing move load onto the fuller ones. */
export function hierarchicalMesh(
  population: Population,
  cardsPerGroup: number,
  lineRateGbps: number,
): HierarchicalMesh {
  const { groups, cards, largestSize } = population;
  if (largestSize > cardsPerGroup)
    throw new InputError(`a group has ${largestSize} cards, but cardsPerGroup is ${cardsPerGroup}`);
  const sizes = Array.from(population.sizes);
  const gbpsFor = (product: number): number => cards && (2 * lineRateGbps * product) / cards;
  const isOverloaded = (product: number): boolean => product * groups > cardsPerGroup * cards;
  return {
    linkGbps: (2 * lineRateGbps * cardsPerGroup) / groups,
    neededGbps: gbpsFor(largestSize ** 2),
    supportedLoad: isOverloaded(largestSize ** 2) ? (cardsPerGroup * cards) / (groups * largestSize ** 2) : 1,
    overloadedLinks: sizes.flatMap((from, fromGroup) =>
      sizes.flatMap((to, toGroup) =>
        isOverloaded(from * to) ? { fromGroup, toGroup, neededGbps: gbpsFor(from * to) } : [],
      ),
    ),
  };
}
