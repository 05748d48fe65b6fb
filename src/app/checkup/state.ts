import { constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { StateFile } from '../../controller/state-file.js';
import { messageOf } from '../../kernels/errors.js';
import { failed, isAllowed, ok, warning, type Outcome } from './outcome.js';

export function checkState(path: string): Outcome {
  try {
    const { state, damage } = new StateFile(path).peek();
    if (damage !== undefined)
      return warning(damage, 'the daemon will keep it aside; repeat any commands that should hold');
    if (state.paused) return warning('planning is paused, and stays so after a restart', 'heddle ctl resume');
  } catch (error) {
    return failed(messageOf(error));
  }
  let folder = dirname(path);
  while (!existsSync(folder)) folder = dirname(folder);
  if (isAllowed(folder, constants.W_OK)) return ok(`kept in ${path}`);
  return warning(
    `${folder} cannot be written, so commands would not outlive a restart`,
    'set state.file; the systemd unit has a folder of its own',
  );
}
