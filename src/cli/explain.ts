import type { Command } from 'commander';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { loadSystems } from '../families/index.js';
import { listing } from '../kernels/text.js';
import { print } from './support/output.js';

export function define(command: Command): void {
  command
    .argument('<id>', 'from "heddle list"')
    .option(...JSON_FLAG)
    .action(async (id: string, options: JsonOption) => {
      const system = (await loadSystems(id)).explain(id);
      print(options, system, () =>
        listing({ ...system, aliases: system.aliases.join(', ') || null, roles: system.roles.join(', ') }),
      );
    });
}
