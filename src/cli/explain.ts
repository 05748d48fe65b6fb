import type { Command } from 'commander';
import { explainSystem } from '../families/catalogue.js';
import { JSON_FLAG, listing, print, type JsonOption } from './support/output.js';

export function addExplain(program: Command): void {
  program
    .command('explain')
    .description('describe one system, with an example')
    .argument('<id>', 'from "heddle list"')
    .option(...JSON_FLAG)
    .action((id: string, options: JsonOption) => {
      const system = explainSystem(id);
      print(options, system, () =>
        listing({ ...system, aliases: system.aliases.join(', ') || null, roles: system.roles.join(', ') }),
      );
    });
}
