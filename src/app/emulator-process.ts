// The entry point of the process that `spawnEmulator` starts.
import type { Config } from '../config/schema.js';
import { NoPtyError } from '../emulator/pty.js';
import { serveEmulator } from '../emulator/real-time.js';
import { loadToEmulate } from '../families/index.js';
import { messageOf } from '../kernels/errors.js';
import { emulatorOptions } from './emulation.js';
import type { ChildAnswer } from './emulator-child.js';

async function serve(config: Config): Promise<ChildAnswer> {
  try {
    await loadToEmulate(config.board);
    const options = emulatorOptions(config);
    const { address } = await serveEmulator(options, config.link).catch((error: unknown) => {
      if (!(error instanceof NoPtyError)) throw error;
      // The board still keeps to the serial link's baud rate.
      return serveEmulator(options, { kind: 'tcp', host: '127.0.0.1', port: 0 });
    });
    return { address };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

// Ctrl-C reaches the whole process group. The parent stops the daemon first, and then lets go.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('disconnect', () => process.exit(0));
process.once('message', (config: Config) => void serve(config).then((answer) => process.send?.(answer)));
