import { spawnEmulator } from '../../dist/app/emulator-child.js';
import { loadConfig } from '../../dist/config/load.js';
import { formatLinkAddress } from '../../dist/link/address.js';

/** Unless HEDDLE_LINK names a board, starts an emulator for the scenarios to find there. */
export default async function setup({ provide }) {
  const { HEDDLE_LINK: link, HEDDLE_BOARD_CONFIG: config = 'board-configs/buffer-supervised.yaml' } =
    process.env;
  const emulator = link ? undefined : await spawnEmulator(await loadConfig(config));
  provide('link', link || formatLinkAddress(emulator.address));
  return () => emulator?.stop();
}
