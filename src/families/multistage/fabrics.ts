// Which router each kind of fabric has, and the sizes that it can be.
import type { Panel } from '../../kernels/drawing/panels.js';
import { InputError } from '../../kernels/errors.js';
import { requireDivisor, requirePowerOfTwo, rootDivisor } from '../../kernels/sizes.js';
import type { ClosShape } from './clos.js';
import { banyanRouter } from './policies/banyan.js';
import { BatcherBanyanRouter } from './policies/batcher-banyan.js';
import { BenesRouter } from './policies/benes.js';
import { CantorRouter } from './policies/cantor.js';
import { RearrangeableClosRouter } from './policies/clos-rearrangeable.js';
import { StrictClosRouter } from './policies/clos-strict.js';
import { CrossbarRouter } from './policies/crossbar.js';
import { UniquePathRouter } from './policies/x2-2x.js';
import { CLOS_METHODS, type FabricKind, type FabricOptions, type Router } from './router.js';

const MOST_CANTOR_PLANES = 16;

/**
 * `strict` adds a connection and moves none; `rearrangeable` carries any matching; `rounds` carries it in parts;
 * `blocking` refuses some connections.
 */
export type Capability = 'strict' | 'rearrangeable' | 'rounds' | 'blocking';

type Shape = Omit<FabricOptions, 'kind' | 'ports'>;

export interface KindOfFabric {
  /** The options that it takes, with their defaults filled in. Throws if it cannot have them. */
  shape(options: FabricOptions): Shape;
  capability(options: FabricOptions): Capability;
  router(options: FabricOptions): Router;
  /** The picture of a round, if it is not to be drawn as stages. */
  readonly panel?: (outputs: readonly number[]) => Panel;
}

export function closShapeOf({
  kind,
  ports,
  edgePorts = rootDivisor(ports),
  lastPorts = edgePorts,
  middles,
}: FabricOptions): ClosShape {
  requireDivisor('edgePorts', edgePorts, ports);
  requireDivisor('lastPorts', lastPorts, ports);
  const isStrict = kind === 'clos-strict';
  middles ??= isStrict ? edgePorts + lastPorts - 1 : edgePorts;
  if (!isStrict && middles < edgePorts)
    throw new InputError(
      `a rearrangeable Clos network cannot have ${middles} middle switches; the fewest is ${edgePorts}`,
    );
  return { ports, edgePorts, lastPorts, middles };
}

function cantorPlanes({ ports, middles }: FabricOptions): number {
  const planes = middles ?? requirePowerOfTwo('a Cantor network', ports);
  if (planes <= MOST_CANTOR_PLANES) return planes;
  throw new InputError(`a Cantor network cannot have ${planes} planes; the most is ${MOST_CANTOR_PLANES}`);
}

const plain = (capability: Capability, router: (ports: number) => Router): KindOfFabric => ({
  shape: () => ({}),
  capability: () => capability,
  router: ({ ports }) => router(ports),
});

const factorsOf = ({ ports, factors }: FabricOptions): readonly number[] =>
  factors ?? [ports / rootDivisor(ports), rootDivisor(ports)];

const uniquePath = (isMirrored: boolean): KindOfFabric => ({
  shape: (options) => ({ factors: factorsOf(options) }),
  capability: () => 'blocking',
  router: (options) => new UniquePathRouter(options.ports, factorsOf(options), isMirrored),
});

const KINDS: Partial<Record<FabricKind, KindOfFabric>> = {
  crossbar: plain('strict', (ports) => new CrossbarRouter(ports)),
  'clos-strict': {
    shape: closShapeOf,
    capability(options) {
      const { edgePorts, lastPorts, middles } = closShapeOf(options);
      return middles >= edgePorts + lastPorts - 1 ? 'strict' : 'blocking';
    },
    router: (options) => new StrictClosRouter(closShapeOf(options)),
  },
  'clos-rearrangeable': {
    shape(options) {
      const { edgePorts, middles } = closShapeOf(options);
      return { edgePorts, middles, method: options.method ?? CLOS_METHODS[0] };
    },
    capability: () => 'rearrangeable',
    router: (options) => new RearrangeableClosRouter(closShapeOf(options), options.method ?? CLOS_METHODS[0]),
  },
  benes: plain('rearrangeable', (ports) => new BenesRouter(ports)),
  cantor: {
    shape: (options) => ({ middles: cantorPlanes(options) }),
    capability: (options) => (2 ** cantorPlanes(options) >= options.ports ? 'strict' : 'blocking'),
    router: (options) => new CantorRouter(options.ports, cantorPlanes(options)),
  },
  x2: uniquePath(false),
  '2x': uniquePath(true),
  banyan: plain('blocking', banyanRouter),
  'batcher-banyan': plain('rearrangeable', (ports) => new BatcherBanyanRouter(ports)),
};

/** Lets another family's router be a board's fabric. */
export function registerFabric(name: FabricKind, kind: KindOfFabric): void {
  KINDS[name] = kind;
}

export function kindOf({ kind }: FabricOptions): KindOfFabric {
  const found = KINDS[kind];
  if (!found) throw new RangeError(`no family has registered the fabric ${kind}`);
  return found;
}

/** Fills in the defaults, and refuses an option that this kind does not have. */
export function resolveFabric(options: FabricOptions): FabricOptions {
  const resolved = { kind: options.kind, ports: options.ports, ...kindOf(options).shape(options) };
  const foreign = Object.entries(options).find(([key, value]) => value !== undefined && !(key in resolved));
  if (foreign) throw new InputError(`a fabric of kind ${options.kind} has no ${foreign[0]}`);
  return resolved;
}

export function capabilityOf(options: FabricOptions): Capability {
  return kindOf(options).capability(options);
}

export function createRouter(options: FabricOptions): Router {
  return kindOf(options).router(resolveFabric(options));
}
