import type { Command } from 'commander';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { loadSystems } from '../families/index.js';
import { table } from '../kernels/text.js';
import { print } from './support/output.js';

export function define(command: Command): void {
  command.option(...JSON_FLAG).action(async (options: JsonOption) => {
    const systems = (await loadSystems()).list();
    const rows = systems.map(({ id, family, roles, summary }) => [id, family, roles.join(', '), summary]);
    print(options, systems, () => table(['id', 'family', 'roles', 'summary'], rows));
  });
}
