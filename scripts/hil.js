// node scripts/hil.js BOARD [options of heddle hil]: builds an example board, and runs the suite against it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { BOARDS, startBoard } from './boards.js';

const [kind, ...options] = process.argv.slice(2);
if (!BOARDS.includes(kind)) {
  console.error(`The boards are ${BOARDS.join(', ')}.`);
  process.exit(2);
}
const board = await startBoard(kind).catch((error) => {
  console.error(`${error.message}\ndocs/porting.md lists the packages that this board needs.`);
  process.exit(1);
});
const args = ['dist/cli/main.js', 'hil', '--yes', '--link', board.link, ...options];
[process.exitCode] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
await board.stop();
