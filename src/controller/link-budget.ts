import type { TableSize } from '../contract/driver.js';
import type { LoopLimits } from '../contract/limits.js';
import { largestWhere } from '../kernels/search.js';
import type { BoardDescription } from '../protocol/messages.js';
import { MAX_PROGRAM_BYTES } from '../protocol/program.js';
import { pushBytes, reportBytes } from '../protocol/wire-cost.js';

/** The shares of a frame that the worst push and the worst report may take. The rest is for delays and retries. */
const OVERLAPPED = { push: 0.75, report: 0.95 };
/** With one frame of lead, the push follows the report and the planning in the same frame. */
const IN_TURN = { push: 0.4, report: 0.4 };

/** What a board's bank and link leave for a stage, once the reports and `takenBytes` of program are paid for. */
export function loopLimits(
  { limits, geometry }: BoardDescription,
  leadFrames: number,
  tables: readonly TableSize[],
  takenBytes: number,
): LoopLimits {
  const shares = leadFrames === 1 ? IN_TURN : OVERLAPPED;
  const frameSeconds = geometry.frameNanoseconds / 1e9;
  const lineRate = limits.linkBytesPerSecond || Infinity;
  const rateFor = (programBytes: number): number =>
    Math.max(
      pushBytes(programBytes, limits) / shares.push,
      reportBytes(tables, programBytes, limits) / shares.report,
    ) / frameSeconds;
  const mostBytes = Math.min(limits.bankBytes, MAX_PROGRAM_BYTES);

  return {
    leadFrames,
    programBytes: largestWhere(mostBytes, (bytes) => rateFor(bytes) <= lineRate) - takenBytes,
    remedyFor(stageBytes) {
      const bytes = takenBytes + stageBytes;
      const rate = Math.ceil(rateFor(bytes));
      const frameMs = Math.ceil((1e4 * frameSeconds * rate) / lineRate) / 10;
      const bank =
        bytes > limits.bankBytes
          ? [`a bank of ${bytes} bytes, which in the emulator is emulator.bankSize: ${bytes}B`]
          : [];
      const link = rate > lineRate ? [`a link of ${10 * rate} baud or a frame of about ${frameMs} ms`] : [];
      return [...bank, ...link].join(', and ');
    },
  };
}
