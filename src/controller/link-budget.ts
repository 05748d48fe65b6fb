import { UnmetError } from '../kernels/errors.js';
import { largestWhere } from '../kernels/search.js';
import type { BoardDescription } from '../protocol/messages.js';
import { MAX_PROGRAM_BYTES } from '../protocol/program.js';
import { pushBytes, reportBytes, wireMicroseconds } from '../protocol/wire-cost.js';
import type { LoopLimits, Stage } from '../systems/family.js';

/** The shares of a frame that the worst push and the worst report may take. The rest is for delays and retries. */
const PUSH_SHARE = 0.75;
const REPORT_SHARE = 0.95;
/** With one frame of lead, the push follows the report and the planning in the same frame. */
const SHARE_WITH_NO_OVERLAP = 0.4;

/** Shares a board's bank and link among the stages, and says what would fit when they do not. */
export class LinkBudget {
  private programBytes = 0;
  private reportValues = 0;

  constructor(
    private readonly board: BoardDescription,
    private readonly leadFrames: number,
  ) {}

  limitsForNextStage(): LoopLimits {
    const { limits } = this.board;
    const share = this.leadFrames === 1 ? SHARE_WITH_NO_OVERLAP : PUSH_SHARE;
    const mostBytes = largestWhere(Math.min(limits.bankBytes, MAX_PROGRAM_BYTES), (bytes) =>
      this.fits(pushBytes(bytes, limits), share),
    );
    return {
      leadFrames: this.leadFrames,
      programBytes: mostBytes - this.programBytes,
      remedyFor: (stageBytes) => {
        const bytes = this.programBytes + stageBytes;
        const bank = bytes > limits.bankBytes ? [`a bank of ${bytes} bytes`] : [];
        const link = this.fits(pushBytes(bytes, limits), share)
          ? []
          : [this.remedy(pushBytes(bytes, limits), share)];
        return [...bank, ...link].join(', and ');
      },
    };
  }

  charge({ worstProgramBytes, reportValues }: Stage): void {
    const { limits, geometry } = this.board;
    this.programBytes += worstProgramBytes;
    this.reportValues += reportValues;
    const bytes = reportBytes(this.reportValues, geometry.queueCells, this.programBytes, limits);
    const share = this.leadFrames === 1 ? SHARE_WITH_NO_OVERLAP : REPORT_SHARE;
    if (this.fits(bytes, share)) return;
    throw new UnmetError(
      `the link cannot carry the board's reports, of up to ${bytes} bytes a frame; ${this.remedy(bytes, share)} would fit`,
    );
  }

  private fits(wireBytes: number, share: number): boolean {
    return (
      wireMicroseconds(wireBytes, this.board.limits) <= (share * this.board.geometry.frameNanoseconds) / 1000
    );
  }

  private remedy(wireBytes: number, share: number): string {
    const baud = Math.ceil((10 * wireBytes * 1e9) / (share * this.board.geometry.frameNanoseconds));
    const frameMs = Math.ceil(wireMicroseconds(wireBytes, this.board.limits) / share / 100) / 10;
    return `a link of ${baud} baud or a frame of ${frameMs} ms`;
  }
}
