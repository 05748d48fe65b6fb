import type { MatcherName } from './policies/fair-frame.js';

export interface FairFrameSettings {
  /** T. Default: as many as the board's table and the link allow. */
  readonly rounds?: number | undefined;
  readonly matcher: MatcherName;
  readonly topUp: boolean;
  /** The traffic for which the frame is judged long enough. */
  readonly load: number;
  readonly meanBurst: number;
}

export const FAIR_FRAME_DEFAULTS: FairFrameSettings = {
  matcher: 'maximum',
  topUp: true,
  load: 0.9,
  meanBurst: 1,
};
