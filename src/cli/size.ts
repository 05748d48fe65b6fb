import type { Command } from 'commander';
import type { Terminal } from '../contract/question.js';
import { FAMILIES } from '../families/index.js';
import { print, writeOutput } from './support/output.js';
import { working } from './support/progress.js';
import { addSweepOptions, sweep, writeSweep } from './support/sweep.js';

export const TERMINAL: Terminal = {
  print,
  writeOutput,
  addSweepOptions,
  sweep,
  working,
  writeSweep,
  fail: () => void (process.exitCode = 1),
};

/** Loads the family whose question is named, or all of them if the word is an alias, a flag or a mistake. */
export async function define(command: Command, [word]: readonly string[]): Promise<void> {
  const questions = FAMILIES.flatMap(({ question }) => question ?? []);
  const named = questions.filter(({ name }) => name === word);
  for (const { code } of named.length > 0 ? named : questions)
    (await code.load()).addQuestion(command, TERMINAL);
  // A family cannot run the loop, so that half of the question is added here.
  const frame = command.commands.find((each) => each.name() === 'frame');
  if (frame) (await import('./size-frame.js')).addTrafficQuestion(frame, TERMINAL);
}
