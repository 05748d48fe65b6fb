import { z } from 'zod';
import type { ControlSettings } from '../contract/board.js';
import { integer } from '../contract/problem.js';
import { between, bitRate, duration, size } from '../contract/units.js';
import { PARTS } from '../families/index.js';
import { messageOf, quote } from '../kernels/errors.js';
import { MAX_PORTS } from '../kernels/matrix.js';
import { requireRatio } from '../kernels/ratio.js';
import { parseLinkAddress } from '../link/address.js';
import { measureOf } from '../traffic/amounts.js';
import { WORKLOADS } from '../traffic/workloads.js';
import { accessSection, dashboardSection, mqttSection } from './outlets.js';
import { readingKeys } from './reading.js';

export const CONFIG_VERSION = 1;

/** Turns a parser that throws into a zod transform. */
function parsedBy<In, Out>(parse: (value: In) => Out): (value: In, context: z.RefinementCtx) => Out {
  return (value, context) => {
    try {
      return parse(value);
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
      return z.NEVER;
    }
  };
}

export const boardName = z
  .string()
  .regex(/^\w[\w.-]{0,63}$/, { error: 'expected up to 64 letters, digits, _, . or -' });
export const boardIdentity = z
  .string()
  .regex(/^[ -~]{1,32}$/, { error: 'expected up to 32 ASCII characters' });
const load = z.number().gt(0).max(16);
const oneIn = z.int().min(2).optional();

/** What the parts add to a mapping. The types of those keys are in ControlSettings, Emulation and PlantedFaults. */
function keysOfParts(mapping: 'control' | 'emulator' | 'faults'): object {
  return Object.assign({}, ...PARTS.map((part) => part[mapping])) as object;
}

const board = z.strictObject({
  identity: boardIdentity.optional().describe('If given, a board that calls itself anything else is refused'),
  ports: integer(1, MAX_PORTS),
  lineRate: between(bitRate, '1kbps', '100Tbps'),
  cell: between(size, '1B', '1MiB'),
  frame: between(duration, '100us', '60s'),
  speedup: z
    .union([z.number(), z.string()], { error: 'expected a number, or a ratio such as 3/2' })
    .transform(parsedBy((value) => requireRatio('it', value)))
    .prefault(1)
    .describe("A plane's rate over the line rate"),
  queue: size.describe("The capacity of each input's queue for each output"),
  ...Object.fromEntries(PARTS.map(({ name, section }) => [name, section.optional()])),
});

const portNames = z
  .array(
    z
      .union([z.string(), z.int()], { error: 'expected a name' })
      .transform(String)
      .pipe(
        z.string().regex(/^\P{Cc}{1,64}$/u, { error: 'expected 1 to 64 characters that can be printed' }),
      ),
  )
  .min(1)
  .max(MAX_PORTS)
  .superRefine((names, context) => {
    const repeated = names.find((name, port) => names.indexOf(name) < port);
    if (repeated !== undefined) context.addIssue({ code: 'custom', message: `has ${quote(repeated)} twice` });
  });

const control = z.strictObject({
  leadFrames: integer(1, 64).default(2).describe('Frames from a report to the program that answers it'),
  ...keysOfParts('control'),
}) as unknown as z.ZodType<ControlSettings, object>;

const emulator = z.strictObject({
  banks: integer(2, 16).default(2),
  bankSize: between(size, '16B', '16MiB').prefault('4KiB'),
  messageSize: between(size, '64B', '60KiB').prefault('256B').describe('The longest message, either way'),
  baud: integer(300, 4e9)
    .optional()
    .describe("The modelled rate. Default: a serial link's own, and no limit on TCP"),
  seed: integer(0, 2 ** 32 - 1).default(1),
  traffic: z
    .strictObject({
      workload: z.enum(WORKLOADS).default('sparse-skewed'),
      file: z.string().optional().describe('A traffic file to replay instead, relative to this file'),
      ...readingKeys,
      load: load
        .optional()
        .describe(
          "The busiest port's traffic over the line rate. Default: 0.8, or a supervised pattern's own",
        ),
      ownRates: z.boolean().optional().describe('Replay the file at its own rates, in place of a load'),
      unit: z
        .string()
        .transform(parsedBy((unit) => (measureOf(unit), unit)))
        .optional()
        .describe("What the file's values are, such as Gb/s or MB. With no load, this implies ownRates"),
      interval: between(duration, '1ns', '1000h')
        .optional()
        .describe("The time over which each matrix's bytes were counted"),
      framesPerMatrix: z.int().min(1).default(10),
    })
    .prefault({}),
  ...keysOfParts('emulator'),
  faults: z
    .strictObject({
      corruptOneIn: oneIn.describe('Bytes between corrupted bytes, on average'),
      dropOneIn: oneIn.describe('Bytes between dropped bytes, on average'),
      repeatOneIn: oneIn.describe('Bytes between repeated bytes or bursts, on average'),
      ...keysOfParts('faults'),
      clockDriftPpm: z.number().min(-10_000).max(10_000).optional(),
      rebootEvery: between(duration, '100ms', '1000h').optional(),
    })
    .prefault({}),
});

export const configSchema = z
  .strictObject({
    version: z.literal(CONFIG_VERSION, {
      error: `expected ${CONFIG_VERSION}, the only version that this Heddle reads`,
    }),
    name: boardName.describe('Topics are under heddle/<name>/'),
    link: z
      .string()
      .transform(parsedBy(parseLinkAddress))
      .describe('serial:/dev/ttyUSB0?baud=921600, tcp://host:port or pcie:/dev/uio0'),
    serial: z
      .strictObject({
        dtr: z
          .enum(['keep', 'low', 'reset'])
          .default('keep')
          .describe('Keep DTR raised, hold it low, or pulse it at each opening to reset the board'),
      })
      .prefault({}),
    portNames: portNames.optional().describe('A name for each port, from port 0 on'),
    board: board.optional().describe('What the emulator builds. The daemon refuses a board that differs'),
    control: control.prefault({}),
    commands: z
      .strictObject({ enabled: z.boolean().default(false).describe('Accept commands that change things') })
      .prefault({}),
    state: z
      .strictObject({
        file: z.string().min(1).optional().describe('Default: <name>.state.json, beside this file'),
      })
      .prefault({}),
    mqtt: mqttSection.prefault({}),
    access: accessSection.optional().describe('The login of the embedded broker and the page'),
    dashboard: dashboardSection.prefault({}),
    log: z
      .strictObject({ level: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info') })
      .prefault({}),
    emulator: emulator.prefault({}).describe('Read only by demo, emulate and simulate'),
  })
  .meta({ title: 'Heddle configuration' });

export type Config = z.output<typeof configSchema>;
export type BoardConfig = NonNullable<Config['board']>;

export function configJsonSchema(): unknown {
  return z.toJSONSchema(configSchema, {
    io: 'input',
    // A number may be spelt 80% or 64k, which YAML takes for text.
    override({ jsonSchema, path }) {
      if (!path.includes('anyOf') && (jsonSchema.type === 'number' || jsonSchema.type === 'integer'))
        Object.assign(jsonSchema, { type: [jsonSchema.type, 'string'], pattern: '^[0-9.]' });
    },
  });
}
