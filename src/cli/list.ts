import { Option, type Command } from 'commander';
import { ROLES, type Role, type SystemInfo } from '../contract/catalogue.js';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { FAMILIES, loadSystems } from '../families/index.js';
import { hanging, paragraph } from './support/layout.js';
import { print } from './support/output.js';

interface ListOptions extends JsonOption {
  readonly family?: string;
  readonly role?: Role;
}

export function define(command: Command): void {
  command
    .addOption(
      new Option('--family <name>', 'only this kind of hardware').choices(FAMILIES.map(({ name }) => name)),
    )
    .addOption(new Option('--role <role>', 'only what the host does this for').choices(Object.keys(ROLES)))
    .option(...JSON_FLAG)
    .action(async (options: ListOptions) => {
      const { family, role } = options;
      const systems = (await loadSystems())
        .list()
        .filter(
          (system) => system.family === (family ?? system.family) && (!role || system.roles.includes(role)),
        );
      print(options, systems, () => listText(systems));
    });
}

function listText(systems: readonly SystemInfo[]): string {
  if (systems.length === 0) return 'No system of that family has that role.';
  const idWidth = 2 + Math.max(...systems.map(({ id }) => id.length));
  const groups = [...new Set(systems.map(({ family }) => family))].map((name) => {
    const rows = systems
      .filter(({ family }) => family === name)
      .map(
        ({ id, summary, roles }) =>
          [`  ${id}`, `${summary.replace(/\.$/, '')} [${roles.join(', ')}]`] as const,
      );
    return `${name}\n${hanging(rows, idWidth)}`;
  });
  const roles = Object.entries(ROLES).filter(([role]) =>
    systems.some((system) => system.roles.includes(role as Role)),
  );
  return [
    ...groups,
    hanging(roles.map(([role, meaning]) => [`[${role}]`, meaning])),
    paragraph('"heddle explain" describes a system or a family. --family and --role shorten this list.'),
  ].join('\n\n');
}
