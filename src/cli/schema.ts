import type { Command } from 'commander';
import { configJsonSchema } from '../config/schema.js';

export function define(command: Command): void {
  command.action(() => {
    console.log(JSON.stringify(configJsonSchema(), null, 2));
  });
}
