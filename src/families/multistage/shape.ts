// A board's routed fabric, as the board describes it.
import type { FullGeometry } from '../../contract/board.js';
import { parseProblem } from '../../contract/problem.js';
import { InputError, requireInteger } from '../../kernels/errors.js';
import { capabilityOf, createRouter, resolveFabric } from './fabrics.js';
import { FABRIC_OPTIONS, MAX_STEPS, type RoutedFabric } from './part.js';
import type { FabricOptions } from './router.js';

export function toPart(given: FabricOptions, steps: number): RoutedFabric {
  const { kind, factors, edgePorts = 0, lastPorts = 0, middles = 0, rows = 0 } = resolveFabric(given);
  if (!factors) return { kind, steps, edgePorts, lastPorts, middles, rows };
  if (factors.length < 2 || factors.length > 3)
    throw new InputError(`a board's ${kind} fabric has 2 or 3 factors, not ${factors.length}`);
  createRouter(given);
  return { kind, steps, edgePorts: factors[0], lastPorts: factors[factors.length - 1], middles, rows };
}

export function optionsOf(
  { kind, edgePorts, lastPorts, middles, rows }: RoutedFabric,
  ports: number,
): FabricOptions {
  if (kind === 'x2' || kind === '2x') {
    const middle = ports / edgePorts / lastPorts;
    return { kind, ports, factors: middle === 1 ? [edgePorts, lastPorts] : [edgePorts, middle, lastPorts] };
  }
  const sizes = Object.entries({ edgePorts, lastPorts, middles, rows }).filter(([, size]) => size > 0);
  return { kind, ports, ...Object.fromEntries(sizes) };
}

/** Throws an InputError if the fabric cannot have that size, or cannot serve the board's other parts. */
export function vetFabric(fabric: RoutedFabric, { ports, scheduling }: FullGeometry): void {
  requireInteger('steps', fabric.steps, 1, MAX_STEPS);
  const options = parseProblem(FABRIC_OPTIONS, optionsOf(fabric, ports));
  createRouter(options);
  const capability = capabilityOf(options);

  if (scheduling && scheduling.switching !== 'simultaneous' && capability !== 'strict')
    throw new InputError(
      `${scheduling.switching} switching needs a fabric that never moves a live circuit: ` +
        'a crossbar, or a clos-strict or cantor of full size',
    );
  if (scheduling?.needsAnyMatching !== undefined && (capability === 'rounds' || capability === 'blocking'))
    throw new InputError(
      `${scheduling.needsAnyMatching} need a fabric that carries any matching at once, and this ${fabric.kind} does not`,
    );
}
