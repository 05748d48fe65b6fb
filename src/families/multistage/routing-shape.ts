import type { RoutingShape } from '../../contract/limits.js';
import { capabilityOf, createRouter } from './fabrics.js';
import type { RoutedFabric } from './part.js';
import { optionsOf } from './shape.js';

/** Lets a scheduler choose matchings that the fabric carries in one round, with nothing blocked. */
export function routingShapeOf(fabric: RoutedFabric, ports: number): RoutingShape {
  const { steps } = fabric;
  const options = optionsOf(fabric, ports);
  if (['strict', 'rearrangeable'].includes(capabilityOf(options))) return { steps };
  const router = createRouter(options);
  return {
    steps,
    narrow(outputs, weight) {
      const { rounds } = router.route(outputs, weight.indexOf(Math.max(...weight)));
      const weights = rounds.map((round) =>
        round.outputs.reduce((total, output, input) => total + (output < 0 ? 0 : weight[input]), 0),
      );
      if (rounds.length > 0) outputs.set(rounds[weights.indexOf(Math.max(...weights))].outputs);
    },
  };
}
