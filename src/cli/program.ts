import { Command, CommanderError } from 'commander';
import { VERSION } from '../app/version.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { printable } from '../kernels/text.js';
import { findShippedInputs } from './support/shipped.js';
import { startWithSmallHeap } from './support/small-heap.js';

type Definition = { define(command: Command, args: readonly string[]): void | Promise<void> };

/** Each command's usage and summary. Its arguments and its code are loaded only when it is named. */
const COMMANDS: readonly [string, string, () => Promise<Definition>][] = [
  [
    'demo [options]',
    'run an emulated board, the daemon, a broker and the dashboard',
    () => (startWithSmallHeap(), import('./demo.js')),
  ],
  [
    'init [options] [file]',
    'write a commented configuration, from a template or from the board',
    () => import('./init.js'),
  ],
  [
    'doctor [options]',
    'check the configuration, the port, the board and the broker, and say what to do',
    () => import('./doctor.js'),
  ],
  [
    'run [options]',
    'drive a board until stopped; SIGHUP reloads the configuration',
    () => (startWithSmallHeap(), import('./run.js')),
  ],
  [
    'emulate [options]',
    'be the board, on a pty, a TCP port or a window file; SIGUSR2 reboots it',
    () => import('./emulate.js'),
  ],
  [
    'simulate [options] <config>',
    'run the daemon and the emulator in virtual time',
    () => import('./simulate.js'),
  ],
  ['plan [options] <file>', 'compute and check one schedule', () => import('./plan.js')],
  ['inspect [options] <file>', 'say what a traffic file holds', () => import('./inspect.js')],
  ['list [options]', 'list the systems that Heddle has', () => import('./list.js')],
  ['explain [options] <id>', 'describe a system, with an example, or a family', () => import('./explain.js')],
  ['solve [options] <id> <file>', 'make one decision with one system', () => import('./solve.js')],
  ['size', 'answer a design question', () => import('./size.js')],
  [
    'verify [options] <file>',
    'replay a trace, or check a schedule against its demand and fabric',
    () => import('./verify.js'),
  ],
  ['ctl [options] <command> [arguments...]', 'talk to a running daemon over MQTT', () => import('./ctl.js')],
  [
    'dashboard [options]',
    'serve the page for every board on a broker, and drive none',
    () => import('./dashboard.js'),
  ],
  [
    'hil [options]',
    'run the conformance suite against a board; it takes over the fabric',
    () => import('./hil.js'),
  ],
  ['capture', "read a link's traffic, as --capture recorded it", () => import('./capture.js')],
  ['window', 'tools for a pcie: link', () => import('./window.js')],
  ['schema', "print the configuration's JSON Schema", () => import('./schema.js')],
];

/** Runs one command line, and sets the exit code. */
export async function runCommand(args: readonly string[]): Promise<void> {
  const program = new Command('heddle')
    .description('A checked, real-time scheduler and controller for switch fabrics')
    .version(VERSION)
    .exitOverride()
    .hook('preAction', (_, command) => {
      findShippedInputs(command);
    })
    .configureOutput({
      outputError: (text, write) => {
        write(
          `heddle: ${text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' ')}\n`,
        );
      },
    });
  const [named, ...rest] = args.slice(args[0] === 'help' || args[0] === '--' ? 1 : 0);
  const usages = new Map<Command, string>();
  for (const [usage, summary, load] of COMMANDS) {
    const command = program.command(usage.split(' ')[0]).description(summary);
    usages.set(command, usage);
    if (command.name() === named) await (await load()).define(command, rest);
  }
  program.configureHelp({ subcommandTerm: (command) => usages.get(command) ?? 'help [command]' });

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else if (error instanceof InputError || error instanceof UnmetError) {
      for (const line of error.message.split('\n')) console.error(`heddle: ${printable(line)}`);
      process.exitCode = error instanceof InputError ? 2 : 1;
    } else {
      throw error;
    }
  }
}
