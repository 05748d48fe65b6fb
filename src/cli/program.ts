import { Command, CommanderError } from 'commander';
import { VERSION } from '../app/version.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { addCapture } from './capture.js';
import { addCtl } from './ctl.js';
import { addDashboard } from './dashboard.js';
import { addDemo } from './demo.js';
import { addDoctor } from './doctor.js';
import { addEmulate } from './emulate.js';
import { addExplain } from './explain.js';
import { addInit } from './init.js';
import { addHil } from './hil.js';
import { addInspect } from './inspect.js';
import { addList } from './list.js';
import { addPlan } from './plan.js';
import { addRun } from './run.js';
import { addSchema } from './schema.js';
import { addSimulate } from './simulate.js';
import { addSize } from './size.js';
import { addSolve } from './solve.js';
import { printable } from './support/output.js';
import { addVerify } from './verify.js';
import { addWindow } from './window.js';

const COMMANDS = [
  addDemo,
  addInit,
  addDoctor,
  addRun,
  addEmulate,
  addSimulate,
  addPlan,
  addInspect,
  addList,
  addExplain,
  addSolve,
  addSize,
  addVerify,
  addCtl,
  addDashboard,
  addHil,
  addCapture,
  addWindow,
  addSchema,
];

/** Runs one command line, and sets the exit code. */
export async function runCommand(args: readonly string[]): Promise<void> {
  const program = new Command('heddle')
    .description('A checked, real-time scheduler and controller for switch fabrics')
    .version(VERSION)
    .exitOverride()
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
  for (const add of COMMANDS) add(program);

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
