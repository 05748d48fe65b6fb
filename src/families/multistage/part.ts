import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { CLOS_METHODS, FABRIC_KINDS, type FabricKind } from './router.js';

export const MAX_STEPS = 65_535;
const MOST_MESH_ROWS = 16;

const size = integer(1, MAX_PORTS);

/** The keys of FabricOptions that say how a fabric is built. */
export const FABRIC_SHAPE = {
  kind: z.enum(FABRIC_KINDS),
  edgePorts: size.optional().describe('Clos: the inputs of a first-stage switch'),
  lastPorts: size.optional().describe('clos-strict: the outputs of a last-stage switch'),
  middles: integer(1, 2 * MAX_PORTS)
    .optional()
    .describe('Clos: the middle switches. cantor: the Benes planes'),
  factors: z.array(size).min(1).max(10).optional().describe("x2 and 2x: the size of each stage's switches"),
  rows: integer(1, MOST_MESH_ROWS).optional().describe("fat-tree: the rows of each switch's meshes"),
};

export const FABRIC_OPTIONS = z.strictObject({
  ...FABRIC_SHAPE,
  ports: size,
  method: z.enum(CLOS_METHODS).optional(),
});

/** A size that a kind does not have is 0. For X2 and 2X, `edgePorts` and `lastPorts` are the first and last factors. */
export interface RoutedFabric {
  readonly kind: FabricKind;
  /** The settings of all its elements that a plane can hold for one frame. */
  readonly steps: number;
  readonly edgePorts: number;
  readonly lastPorts: number;
  readonly middles: number;
  readonly rows: number;
}

const section = z
  .strictObject({
    ...FABRIC_SHAPE,
    steps: integer(1, MAX_STEPS).describe('The settings of all its elements that a plane holds for a frame'),
  })
  .describe('The elements behind the scheduler, which the host sets');
export type FabricSection = z.output<typeof section>;

const port = z.int().min(0);
/** A standing connection, as the configuration and `heddle ctl connect` give it. */
export const CONNECTION = {
  input: port,
  output: z.union([port, z.array(port).min(1)], {
    error: 'expected an output, or a list of them for a multicast',
  }),
};
export type Connection = z.output<z.ZodObject<typeof CONNECTION>>;

const control = z.strictObject({
  closMethod: z.enum(CLOS_METHODS).default('slepian-duguid').describe('For clos-rearrangeable'),
  connections: z.array(z.strictObject(CONNECTION)).default([]).describe('For a fabric with no scheduler'),
});
export type FabricSettings = z.output<typeof control>;

export const ROUTED_FABRIC: PartDeclaration = {
  name: 'fabric',
  section,
  control: { fabric: control.prefault({}) },
  enums: { kind: FABRIC_KINDS },
  queues: 'carries',
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly fabric: FabricSettings;
  }
  interface Parts {
    fabric: { shape: RoutedFabric; sections: 'fabric-settings' };
  }
}
