import type { Command } from 'commander';
import { Document, isScalar, visit } from 'yaml';
import { drawAnswer } from '../kernels/drawing/answer.js';
import { explainSystem, solve } from '../families/catalogue.js';
import { withDataFile } from './support/data-file.js';
import { JSON_FLAG, print, writeOutput, type JsonOption } from './support/output.js';

export function addSolve(program: Command): void {
  program
    .command('solve')
    .description('make one decision with one system')
    .argument('<id>', 'from "heddle list"')
    .argument('<file>', 'the problem, in YAML or JSON')
    .option('--svg <file>', 'draw a routed fabric')
    .option(...JSON_FLAG)
    .action(async (name: string, path: string, options: JsonOption & { svg?: string }) => {
      const { id } = explainSystem(name);
      const answer = await withDataFile(path, (problem) => solve(id, problem));
      if (options.svg !== undefined) writeOutput(options.svg, drawAnswer(id, answer));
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
