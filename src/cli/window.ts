import type { Command } from 'commander';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { listing, table } from '../kernels/text.js';
import { parseLinkAddress } from '../link/address.js';
import { REPORT } from '../link/generated/registers.js';
import { buildAddon } from '../link/window/addon.js';
import { discover, typeName } from '../link/window/layout.js';
import { Mapping } from '../link/window/mapping.js';
import { readReport } from '../link/window/report.js';
import { print } from './support/output.js';

export function define(command: Command): void {
  command
    .command('build')
    .description('compile the addon that maps a window; otherwise its first use does')
    .option(...JSON_FLAG)
    .action((options: JsonOption) => {
      const addon = buildAddon();
      print(options, { addon }, () => addon);
    });
  command
    .command('inspect')
    .description("show a window's blocks and last report; it writes nothing, so a daemon may be running")
    .argument('<link>')
    .option(...JSON_FLAG)
    .action(inspect);
}

function inspect(link: string, options: JsonOption): void {
  const address = parseLinkAddress(link);
  if (address.kind !== 'pcie') throw new InputError('only a pcie: link has a window');
  const mapping = new Mapping(address.path, 'onlooker');
  try {
    const { welcome, report, ...layout } = discover(mapping);
    const blocks = layout.blocks.map((block) => ({ ...block, type: typeName(block.type) }));
    const status = readReport(mapping, report, (mapping.read(report + REPORT.sequence) & ~1) >>> 0)?.status;
    const { identity, firmware, bootId, geometry, limits } = welcome;
    const { ports, frameNanoseconds, frameSlots } = geometry;
    const { banks, bankBytes } = limits;
    const facts = { identity, firmware, bootId, ports, frameNanoseconds, frameSlots, banks, bankBytes };
    const rows = blocks.map(({ type, version, offset }) => [type, version, `0x${offset.toString(16)}`]);
    print(options, { ...facts, geometry, blocks, status }, () =>
      [
        table(['block', 'version', 'offset'], rows),
        listing({ ...facts, frame: status?.frame, ...status?.cells }),
      ].join('\n\n'),
    );
  } catch (error) {
    throw error instanceof UnmetError ? new UnmetError(`${address.path}: ${error.message}`) : error;
  } finally {
    mapping.close();
  }
}
