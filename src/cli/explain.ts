import type { Command } from 'commander';
import { lettersOf, type About } from '../contract/about.js';
import { ROLES, type SystemInfo } from '../contract/catalogue.js';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import type { Systems } from '../contract/systems.js';
import { FAMILIES, loadSystems } from '../families/index.js';
import { InputError, quote } from '../kernels/errors.js';
import { hanging, paragraph } from './support/layout.js';
import { print } from './support/output.js';
import { shippedPath } from './support/shipped.js';

export function define(command: Command): void {
  command
    .argument('<id>', 'a system or a family, from "heddle list"')
    .option('--family', 'mean the family, where a system has the same name')
    .option(...JSON_FLAG)
    .action(async (id: string, options: JsonOption & { family?: boolean }) => {
      const isFamily = FAMILIES.some(({ name }) => name === id);
      if (options.family && !isFamily)
        throw new InputError(
          `no family is called ${quote(id)}; they are ${FAMILIES.map(({ name }) => name).join(', ')}`,
        );
      const systems = await loadSystems(isFamily ? undefined : id);
      if (isFamily && (options.family || !systems.has(id))) {
        const { summary, letters = [] } = systems.about(id) ?? {};
        const meanings = letters.map(([letter, meaning, ...onlyIn]) => ({ letter, meaning, onlyIn }));
        print(options, { family: id, summary, letters: meanings, systems: idsOf(systems, id) }, () =>
          familyText(systems, id),
        );
        return;
      }
      const system = systems.explain(id);
      const also = isFamily ? ['There is also a family of this name.', familyText(systems, id)] : [];
      print(options, system, () => [systemText(system, systems.about(system.family)), ...also].join('\n\n'));
    });
}

function idsOf(systems: Systems, family: string): string[] {
  return systems.list().flatMap((system) => (system.family === family ? system.id : []));
}

function manualOf(about: About | undefined): string[] {
  return about ? [`Manual:\n  ${shippedPath(`docs/${about.page}`)}`] : [];
}

function lettersText(rows: readonly (readonly [string, string])[]): string[] {
  return rows.length > 0
    ? [`Letters:\n${hanging(rows.map(([letter, meaning]) => [`  ${letter}`, meaning]))}`]
    : [];
}

function systemText(system: SystemInfo, about: About | undefined): string {
  const { id, aliases, family, roles, summary, guarantee, source, example } = system;
  const facts = {
    id,
    ...(aliases.length > 0 && { aliases: aliases.join(', ') }),
    family,
    roles: roles.map((role) => `${role} (${ROLES[role]})`).join(', '),
    summary,
    guarantee,
    source,
  };
  return [
    hanging(Object.entries(facts)),
    ...lettersText(Object.entries(about ? lettersOf(system, about) : {})),
    `Example:\n  ${example}`,
    ...manualOf(about),
  ].join('\n\n');
}

function familyText(systems: Systems, family: string): string {
  const about = systems.about(family);
  const letters = (about?.letters ?? []).map(
    ([letter, meaning, ...ids]) =>
      [letter, ids.length > 0 ? `in ${ids.join(', ')}: ${meaning}` : meaning] as const,
  );
  return [
    paragraph(about?.summary ?? family),
    ...lettersText(letters),
    paragraph(`Systems: ${idsOf(systems, family).join(', ')}.`),
    ...manualOf(about),
  ].join('\n\n');
}
