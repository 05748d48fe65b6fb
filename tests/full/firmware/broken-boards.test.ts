import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startBoard } from '../../../scripts/boards.js';
import { heddle, scratchFile } from '../../support/processes.js';

// Each is the C example with one mistake that a porter could make. The last column is what the report must say.
const BROKEN = [
  [
    'swaps in mid-frame',
    'circuit/swap-at-boundary',
    'src/banks.c',
    'bank->is_committed = true;',
    'bank->is_committed = true; bank->contents.number = board->frame.number; board->port.apply(board->port.context, &bank->contents);',
    /dark frame .* was \d+, and must be 0/,
  ],
  [
    "ignores a program's CRC",
    'programs/wrong-crc',
    'src/banks.c',
    'commit->length) != commit->crc)',
    'commit->length) != commit->crc && false)',
    /was ok, and must be bad-crc/,
  ],
  [
    "ignores a message's CRC",
    'framing/wrong-crc',
    'src/framing.c',
    '!= CRC_RESIDUE)',
    '!= CRC_RESIDUE && false)',
    /answered the damaged message/,
  ],
  [
    'loses counts',
    'reports/counters',
    'ports/common/soft_fabric.c',
    'counters->cells_delivered += cells;',
    'counters->cells_delivered += cells % 256;',
    /delivered \+ dropped \+ queued was/,
  ],
  [
    'has no fallback',
    'circuit/fallback',
    'src/program.c',
    'frame->is_fallback ? rotations(frame->board) :',
    'frame->is_fallback ? 0 :',
    /moved 0 cells, where the rotations move/,
  ],
  [
    'has a short dark time',
    'circuit/dark-time',
    'ports/common/soft_fabric.c',
    ': circuit.slots;',
    ': circuit.slots + 1;',
    /4 configurations of 1 slots was 8/,
  ],
  [
    'runs a late program',
    'programs/late',
    'src/banks.c',
    'if (frame <= board->frame.number)',
    'if (frame < board->frame.number)',
    /was ok, and must be late/,
  ],
  [
    'runs a program twice',
    'programs/committed',
    'src/banks.c',
    'bank->frame == frame && bank->is_committed',
    'bank->is_committed',
    /2 frames after/,
  ],
  [
    'does not check its tables',
    'circuit/clash',
    'src/validation.c',
    '|| is_used[output])',
    '|| (is_used[output] && false))',
    /was ok, and must be invalid/,
  ],
  [
    'has a slow clock',
    'reports/clock',
    'ports/linux/main.c',
    'SLOT_NANOSECONDS 1000',
    'SLOT_NANOSECONDS 1200',
    /it counted/,
  ],
];

test.each(BROKEN)('a board that %s fails %s', async (_, id, file, right, wrong, said) => {
  const folder = scratchFile('firmware-bridge');
  cpSync('firmware-bridge', folder, { recursive: true });
  const source = readFileSync(join(folder, file), 'utf8');
  expect(source).toContain(right);
  writeFileSync(join(folder, file), source.replace(right, wrong));
  const board = await startBoard('native', {
    folder,
    build: join(folder, 'build'),
    args: ['circuit'],
    variables: ['CFLAGS=-O0'],
  });
  onTestFinished(() => board.stop());

  const junit = join(folder, 'hil.xml');
  const { status, stdout } = await heddle(
    'hil',
    '--link',
    board.link,
    '--only',
    'handshake/welcome',
    id,
    '--junit',
    junit,
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(
    new RegExp(`ok +handshake/welcome\\n +FAIL +${id}\\n +required: +\\S.*\\n +the board: .*${said.source}`),
  );
  expect(readFileSync(junit, 'utf8')).toMatch(/tests="2" failures="1"[^]*<failure message=/);
});
