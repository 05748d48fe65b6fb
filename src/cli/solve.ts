import type { Command } from 'commander';
import { Document, isScalar, visit } from 'yaml';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { loadSystems } from '../families/index.js';
import { withDataFile } from './support/data-file.js';
import { print, writeOutput } from './support/output.js';

export function define(command: Command): void {
  command
    .argument('<id>', 'from "heddle list"')
    .argument('<file>', 'the problem, in YAML or JSON')
    .option('--svg <file>', 'draw a routed fabric')
    .option(...JSON_FLAG)
    .action(async (name: string, path: string, options: JsonOption & { svg?: string }) => {
      const systems = await loadSystems(name);
      const { id } = systems.explain(name);
      const answer = await withDataFile(path, (problem) => systems.solve(id, problem));
      if (options.svg !== undefined) writeOutput(options.svg, systems.draw(id, answer));
      print(options, answer, () => toYaml(answer));
    });
}

/** Lists of plain values stay on one line, so that a matrix looks like one. */
function toYaml(value: unknown): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_key, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false }).trimEnd();
}
