import type { Command } from 'commander';
import { listSystems } from '../families/catalogue.js';
import { JSON_FLAG, print, table, type JsonOption } from './support/output.js';

export function addList(program: Command): void {
  program
    .command('list')
    .description('list the systems that Heddle has')
    .option(...JSON_FLAG)
    .action((options: JsonOption) => {
      const systems = listSystems();
      const rows = systems.map(({ id, family, roles, summary }) => [id, family, roles.join(', '), summary]);
      print(options, systems, () => table(['id', 'family', 'roles', 'summary'], rows));
    });
}
