import { z } from 'zod';
import { defineCommand, type Command } from '../../contract/command.js';
import { InputError, quote } from '../../kernels/errors.js';
import type { MachineDesign } from '../design.js';
import type { GivenParameters } from '../setup.js';

export interface Amendable {
  readonly design: MachineDesign;
  /** The table as it stands, a row an item. */
  rows(): string[];
  /** Throws, having changed nothing, if the result is malformed or would not fit. */
  amend(changes: GivenParameters): unknown;
}

/** What an operator can change in a running machine. */
export function amendingCommands(machine: Amendable): Command[] {
  const { parameters, table } = machine.design;
  const live = parameters.filter(({ isLive }) => isLive).map(({ name }) => name);
  const tune = (): Command =>
    defineCommand({
      name: 'tune',
      summary: 'change a parameter of the supervised machine while it runs',
      arguments: {
        parameter: z.enum(live),
        value: z.union([z.number(), z.string()], { error: 'expected a number or a word' }),
      },
      run: ({ parameter, value }) => machine.amend({ [parameter]: value }),
    });
  if (!table?.canGrow) return live.length > 0 ? [tune()] : [];

  const flow = z.string().max(4096).regex(/^\S+$/, { error: 'expected one flow' });
  const admit = defineCommand({
    name: 'admit-flow',
    summary: "add a flow while the machine runs, if everyone's new bounds still fit",
    arguments: { flow },
    run(args) {
      if (machine.rows().length === 0)
        throw new InputError(
          `every pair has a flow already; list ${table.name} in the configuration to choose them`,
        );
      return machine.amend({ [table.name]: [...machine.rows(), args.flow].join(' ') });
    },
  });
  const release = defineCommand({
    name: 'release-flow',
    summary: 'remove a flow, which empties the machine and starts it afresh',
    arguments: { flow },
    run(args) {
      const rows = machine.rows();
      const index = rows.lastIndexOf(table.format(table.parse(args.flow)));
      if (index < 0) throw new InputError(`there is no flow ${quote(args.flow)}`);
      if (rows.length === 1) throw new InputError('the last flow cannot be released');
      return machine.amend({ [table.name]: rows.toSpliced(index, 1).join(' ') });
    },
  });
  return [admit, release, ...(live.length > 0 ? [tune()] : [])];
}
