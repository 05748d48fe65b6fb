// The examples, board configurations and manual that come with Heddle, wherever it is installed.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';

const SHIPPED_INPUT = /^(\.\/)?(examples|board-configs)(\/\w[\w.-]*)+$/;
const OPTIONS_THAT_READ = ['config', 'traffic', 'demand', 'algorithm'];
const COMMANDS_THAT_READ = ['plan', 'inspect', 'solve', 'verify', 'simulate'];

export function shippedPath(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url));
}

/** Lets the manual's examples run in any folder. A file of the user's comes first, and no output is redirected. */
export function findShippedInputs(command: Command): void {
  const found = (path: unknown): unknown => {
    if (typeof path !== 'string' || !SHIPPED_INPUT.test(path) || existsSync(path)) return path;
    if (!existsSync(shippedPath(path))) return path;
    console.error(`heddle: using the ${path} that came with Heddle`);
    return shippedPath(path);
  };
  if (COMMANDS_THAT_READ.includes(command.name())) command.processedArgs = command.processedArgs.map(found);
  for (const key of OPTIONS_THAT_READ) {
    if (command.getOptionValue(key) !== undefined)
      command.setOptionValue(key, found(command.getOptionValue(key)));
  }
}
