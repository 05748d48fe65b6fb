import { Recorder } from '../capture/recorder.js';
import type { Config } from '../config/schema.js';
import { formatLinkAddress } from '../link/address.js';
import { createLogger, type Logger } from '../telemetry/log.js';
import { Daemon } from './daemon.js';
import { spawnEmulator, type EmulatorChild } from './emulator-child.js';
import type { Surroundings } from './operations.js';

export interface LaunchOptions extends Surroundings {
  /** Drives an emulated board in place of the link, and lets a default port that is taken give way to another. */
  readonly emulate?: boolean | undefined;
  readonly recorder?: Recorder | undefined;
}

export interface Launched {
  readonly daemon: Daemon;
  readonly log: Logger;
  readonly link: string;
  /** Settles with the error that should end it. */
  readonly failed: Promise<Error>;
  readonly stop: () => Promise<void>;
}

/** Starts a daemon. If that fails, nothing is left running. */
export async function launch(
  config: Config,
  { emulate = false, recorder, ...surroundings }: LaunchOptions,
): Promise<Launched> {
  const log = createLogger(config.log.level);
  const daemon = new Daemon(config, surroundings, log, recorder);
  let emulator: EmulatorChild | undefined;
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> =>
    (stopping ??= daemon
      .stop()
      .then(() => emulator?.stop())
      .then(() => recorder?.close()));
  try {
    await daemon.open(emulate);
    emulator = emulate ? await spawnEmulator(config) : undefined;
  } catch (error) {
    await stop();
    throw error;
  }
  const address = emulator?.address ?? config.link;
  daemon.drive(address);
  const failed = new Promise<Error>((resolve) => {
    for (const ended of [daemon.failed, emulator?.ended])
      void ended?.then((error) => {
        if (!stopping) resolve(error);
      });
  });
  return { daemon, log, link: formatLinkAddress(address), failed, stop };
}
