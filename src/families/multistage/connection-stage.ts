import { z } from 'zod';
import { InputError, requireInteger, UnmetError } from '../../kernels/errors.js';
import type { Geometry, Section, RoutedFabric } from '../../contract/board.js';
import { defineCommand, type Command } from '../../contract/command.js';
import type { Decision, LoopLimits, Stage } from '../../contract/family.js';
import { parseProblem } from '../../contract/problem.js';
import { TreeRouter } from '../tree/tree-router.js';
import { inspectSteps, type Step } from './checker.js';
import { FabricDriver } from './routed-board.js';
import type { FabricSettings } from './part.js';
import { timetable } from './timetable.js';

const port = z.int().min(0);

/** A standing connection, as the configuration and `heddle ctl connect` give it. */
export const CONNECTION = {
  input: port,
  output: z.union([port, z.array(port).min(1)], {
    error: 'expected an output, or a list of them for a multicast',
  }),
};
export type Connection = z.output<z.ZodObject<typeof CONNECTION>>;

const connectionList = z.array(z.object(CONNECTION));
const savedSchema = z.object({
  version: z.literal(1),
  configured: connectionList,
  connections: connectionList,
});

/** A routed fabric with no scheduler: it holds the connections that an operator makes. */
export class ConnectionStage implements Stage {
  readonly worstProgramBytes: number;
  readonly commands: Command[];
  private readonly driver: FabricDriver;
  private readonly configured: readonly Connection[];
  private connections: readonly Connection[] = [];
  private steps: Step[] = [];
  private sections: Section[] = [];

  constructor(
    geometry: Geometry,
    fabric: RoutedFabric,
    settings: FabricSettings | undefined,
    limits: LoopLimits,
  ) {
    this.driver = new FabricDriver(geometry, fabric, settings, limits);
    this.worstProgramBytes = this.driver.worstProgramBytes;
    this.configured = settings?.connections ?? [];
    this.adopt(this.configured);
    this.commands = [
      defineCommand({
        name: 'connect',
        summary: 'join an input to an output, or on a cst to a list of them, in place of what it had',
        arguments: CONNECTION,
        run: (connection) => this.adopt([...this.without(connection.input), connection]),
      }),
      defineCommand({
        name: 'disconnect',
        summary: "clear an input's connection",
        arguments: { input: port },
        run: ({ input }) => {
          if (this.without(input).length === this.connections.length)
            throw new InputError(`input ${input} has no connection`);
          return this.adopt(this.without(input));
        },
      }),
    ];
  }

  get terms(): Stage['terms'] {
    return { ...this.driver.terms, connections: this.connections.length };
  }

  decide(): Decision {
    return {
      sections: this.sections,
      figures: { fabricSteps: this.steps.length, connections: this.connections.length },
    };
  }

  check({ sections }: Decision): string[] {
    const { wiring, rules } = this.driver;
    const { violations, slots } = inspectSteps(wiring, this.driver.unpack(sections), rules);
    const wanted = new Set(
      this.connections.flatMap(({ input, output }) =>
        [output].flat().map((each) => input * wiring.ports + each),
      ),
    );
    const wrong = slots.findIndex((joined, pair) => joined > 0 !== wanted.has(pair));
    if (wrong >= 0)
      violations.push(
        `input ${Math.floor(wrong / wiring.ports)} and output ${wrong % wiring.ports} are wrongly ${wanted.has(wrong) ? 'apart' : 'joined'}`,
      );
    return violations;
  }

  view(): unknown {
    return this.driver.view();
  }

  save(): z.input<typeof savedSchema> {
    return { version: 1, configured: [...this.configured], connections: [...this.connections] };
  }

  /** Editing control.fabric.connections starts afresh from what it says. */
  restore(saved: unknown): void {
    const { configured, connections } = parseProblem(savedSchema, saved);
    if (JSON.stringify(configured) === JSON.stringify(this.configured)) this.adopt(connections);
  }

  private without(input: number): Connection[] {
    return this.connections.filter((connection) => connection.input !== input);
  }

  /** Throws, and goes on with the settings that it had, if the fabric cannot carry them all. */
  private adopt(connections: readonly Connection[]): unknown {
    const steps = this.route(connections);
    [this.connections, this.steps] = [connections, steps];
    this.sections = [this.driver.codec.pack({ cycleSlots: 0, planes: [steps] })];
    return { connections, rounds: steps.length };
  }

  private route(connections: readonly Connection[]): Step[] {
    const { wiring, rules, routers } = this.driver;
    const calls = connections.map(({ input, output }) => ({ source: input, destinations: [output].flat() }));
    const outputs = new Array<number>(wiring.ports).fill(-1);
    const owners = new Map<number, number>();
    for (const { source, destinations } of calls) {
      if (outputs[requireInteger('the input', source, 0, wiring.ports - 1)] >= 0)
        throw new InputError(`input ${source} is listed twice`);
      for (const output of destinations) {
        const owner = owners.get(requireInteger('an output', output, 0, wiring.ports - 1));
        if (owner !== undefined) throw new UnmetError(`output ${output} is in use, by input ${owner}`);
        owners.set((outputs[source] = output), source);
      }
    }
    if (owners.size > calls.length) {
      if (!(routers[0] instanceof TreeRouter)) throw new UnmetError('only a cst fabric carries multicasts');
      const both = calls.find(({ source }) => owners.has(source));
      if (both) throw new UnmetError(`beside a multicast, leaf ${both.source} cannot both send and receive`);
      const senders = Uint8Array.from(outputs, (output) => Number(output >= 0));
      return [{ start: 0, slots: rules.frameSlots, senders, settings: routers[0].multicast(calls) }];
    }
    const { steps, refusals, mostRounds } = timetable(
      routers[0],
      { configurations: [{ slots: rules.frameSlots, outputs }] },
      rules,
    );
    for (const { input, output, reason } of refusals)
      throw new UnmetError(`input ${input} cannot reach output ${output}: ${reason}`);
    const most = Math.min(rules.steps, rules.frameSlots);
    if (mostRounds > most)
      throw new UnmetError(`the connections need ${mostRounds} rounds, and the fabric holds ${most}`);
    return steps;
  }
}
