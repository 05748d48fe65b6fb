import type { Command } from 'commander';
import { toYaml } from '../config/yaml-file.js';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { loadSystems } from '../families/index.js';
import { withDataFile } from './support/data-file.js';
import { print, writeOutput } from './support/output.js';
import { working } from './support/progress.js';

export function define(command: Command): void {
  command
    .argument('<id>', 'from "heddle list"')
    .argument('<file>', 'the problem, in YAML or JSON')
    .option('--svg <file>', 'draw a routed fabric')
    .option(...JSON_FLAG)
    .action(async (name: string, path: string, options: JsonOption & { svg?: string }) => {
      const systems = await loadSystems(name);
      const { id } = systems.explain(name);
      const answer = await working(`solving ${id}`, () =>
        withDataFile(path, (problem) => systems.solve(id, problem)),
      );
      if (options.svg !== undefined) writeOutput(options.svg, systems.draw(id, answer));
      print(options, answer, () => toYaml(answer));
    });
}
