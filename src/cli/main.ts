#!/usr/bin/env node
import { objectionToNode } from './node-version.js';

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// The rest is imported only afterwards, because an old Node fails on the imports themselves.
const objection = objectionToNode(process.versions.node);
if (objection === undefined) {
  const { runCommand } = await import('./program.js');
  await runCommand(process.argv.slice(2));
} else {
  console.error(`heddle: ${objection}`);
  process.exitCode = 1;
}
