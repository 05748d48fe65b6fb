import { z } from 'zod';
import type { FullGeometry, Section } from '../../contract/board.js';
import { defineCommand, type Command } from '../../contract/command.js';
import type { LoopLimits } from '../../contract/limits.js';
import { parseProblem } from '../../contract/problem.js';
import type { Decision, Stage } from '../../contract/stage.js';
import { InputError, requireInteger, UnmetError } from '../../kernels/errors.js';
import { inspectSteps, type Step } from './checker.js';
import { CONNECTION, type Connection, type FabricSettings, type RoutedFabric } from './part.js';
import { RoutedBoard } from './routed-board.js';
import { timetable } from './timetable.js';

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
  private readonly board: RoutedBoard;
  private readonly configured: readonly Connection[];
  private connections: readonly Connection[] = [];
  private steps: Step[] = [];
  private sections: Section[] = [];

  constructor(
    geometry: FullGeometry,
    fabric: RoutedFabric,
    settings: FabricSettings | undefined,
    limits: LoopLimits,
  ) {
    this.board = new RoutedBoard(geometry, fabric, settings, limits);
    this.worstProgramBytes = this.board.worstProgramBytes;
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
        arguments: { input: CONNECTION.input },
        run: ({ input }) => {
          if (this.without(input).length === this.connections.length)
            throw new InputError(`input ${input} has no connection`);
          return this.adopt(this.without(input));
        },
      }),
    ];
  }

  get info(): Stage['info'] {
    return { ...this.board.info, connections: this.connections.length };
  }

  decide(): Decision {
    return {
      sections: this.sections,
      figures: { fabricSteps: this.steps.length, connections: this.connections.length },
    };
  }

  check({ sections }: Decision): string[] {
    const { wiring, rules } = this.board;
    const { violations, slots } = inspectSteps(wiring, this.board.unpack(sections), rules);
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
    return this.board.view();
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
    this.sections = [this.board.codec.pack({ cycleSlots: 0, planes: [steps] })];
    return { connections, rounds: steps.length };
  }

  private route(connections: readonly Connection[]): Step[] {
    const { wiring, rules, routers } = this.board;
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
      if (!routers[0].multicast) throw new UnmetError('only a cst fabric carries multicasts');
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
