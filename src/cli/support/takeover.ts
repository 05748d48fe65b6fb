import { createInterface } from 'node:readline/promises';
import type { Target } from '../../hil/probe.js';
import { UnmetError } from '../../kernels/errors.js';
import { printable } from '../../kernels/text.js';
import { formatLinkAddress, parseLinkAddress } from '../../link/address.js';

export const YES_FLAG = ['--yes', 'do not ask before taking the fabric over'] as const;
const DEFAULT_PATIENCE_NS = 10e9;

/** Warns before a command drives a board with programs of its own. On a terminal it also asks. */
export async function takeOver(link: string, options: { yes?: boolean; patience?: number }): Promise<Target> {
  const address = parseLinkAddress(link);
  console.error(
    printable(
      `heddle: this takes over the fabric on ${formatLinkAddress(address)}. Traffic will be held up or lost, and the board may be rebooted.`,
    ),
  );
  if (!options.yes && process.stdin.isTTY) {
    const terminal = createInterface({ input: process.stdin, output: process.stderr });
    const answer = await terminal.question('Go on? [y/N] ').catch(() => '');
    terminal.close();
    if (!/^y(es)?$/i.test(answer.trim())) throw new UnmetError('the board was left alone');
  }
  // Loaded late, so that other commands do not wait for serialport.
  const { dialerFor } = await import('../../link/dial.js');
  return {
    address,
    dial: dialerFor(address),
    patienceMs: Math.ceil((options.patience ?? DEFAULT_PATIENCE_NS) / 1e6),
  };
}
