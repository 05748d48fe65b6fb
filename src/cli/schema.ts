import type { Command } from 'commander';
import { configJsonSchema } from '../config/schema.js';

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description("print the configuration's JSON Schema")
    .action(() => {
      console.log(JSON.stringify(configJsonSchema(), null, 2));
    });
}
