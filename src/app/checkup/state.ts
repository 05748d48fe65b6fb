import { existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { MOUNT_ADVICE, MOUNTED_ALONE, StateFile } from '../../controller/state-file.js';
import { messageOf } from '../../kernels/errors.js';
import { explainFileError } from '../../traffic/text-file.js';
import { failed, ok, together, warning, type Outcome } from './outcome.js';

const UNSAVED = 'commands would not outlive a restart';

export function checkState(path: string): Outcome {
  const file = new StateFile(path);
  let saved;
  try {
    saved = file.peek();
  } catch (error) {
    return failed(messageOf(error));
  }
  const troubles = [
    file.isMountPoint()
      ? warning(`${path}: ${MOUNTED_ALONE}, and ${UNSAVED}`, MOUNT_ADVICE)
      : trySaving(path),
    saved.damage !== undefined &&
      warning(saved.damage, 'the daemon will start without it; repeat any commands that should hold'),
    saved.state.paused && warning('planning is paused, and stays so after a restart', 'heddle ctl resume'),
  ].filter((trouble) => typeof trouble === 'object');
  return troubles.length === 0 ? ok(`kept in ${path}`) : together(troubles);
}

/** Writes a scratch file of the state's size, since permissions say nothing of a full disk or a quota. */
function trySaving(path: string): Outcome | undefined {
  let folder = dirname(path);
  while (!existsSync(folder)) folder = dirname(folder);
  const scratch = join(folder, `.heddle-doctor-${process.pid}`);
  try {
    writeFileSync(scratch, Buffer.alloc(1 + (existsSync(path) ? statSync(path).size : 0), ' '), {
      flag: 'wx',
    });
    return undefined;
  } catch (error) {
    const isFull = ['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '');
    return warning(
      `${folder} cannot be written (${explainFileError(error)}), so ${UNSAVED}`,
      isFull ? 'make room on that disk' : 'set state.file; the systemd unit has a folder of its own',
    );
  } finally {
    if (existsSync(scratch)) rmSync(scratch);
  }
}
