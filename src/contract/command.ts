import { z } from 'zod';
import { parseProblem } from './problem.js';

/** What a client is told of a command. Plain data, so that it can come from another thread. */
export interface CommandInfo {
  readonly name: string;
  readonly summary: string;
  /** Such a command runs only if the configuration enables commands, and once for one id. */
  readonly changes: boolean;
  /** JSON Schema. `heddle ctl` takes bare values in the order of its properties. */
  readonly arguments: Record<string, unknown>;
}

export interface Command {
  readonly info: CommandInfo;
  /** Returns plain data. Throws an InputError or an UnmetError, and has then changed nothing. */
  run(args: unknown): unknown;
}

export interface CommandDefinition<Shape extends z.ZodRawShape> {
  readonly name: string;
  readonly summary: string;
  /** None may be called `id`, which is the request's own. */
  readonly arguments: Shape;
  /** Default: true. */
  readonly changes?: boolean;
  run(args: z.output<z.ZodObject<Shape>>): unknown;
}

export function defineCommand<Shape extends z.ZodRawShape>(definition: CommandDefinition<Shape>): Command {
  const { name, summary, changes = true } = definition;
  if ('id' in definition.arguments) throw new RangeError(`${name} may not have an argument called id`);
  const schema = z.strictObject(definition.arguments);
  const { properties, required } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return {
    info: { name, summary, changes, arguments: { type: 'object', properties, required } },
    run: (args) => definition.run(parseProblem(schema, args)),
  };
}
