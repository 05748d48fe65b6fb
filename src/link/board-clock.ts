/** Each sample's weight falls by this with every later one: a memory of about 500 heartbeats. */
const DECAY = 0.998;
/** A round trip this much over the best has waited in a queue, and says little about the time. */
const ROUND_TRIP_SLACK_US = 1000;
/** Lets the best round trip recover if the link has become slower for good. */
const ROUND_TRIP_AGEING_US = 20;
/** An estimate this far outside what a reply proves means that the board's clock has jumped. */
const JUMP_US = 2000;
/** Drift is trusted only once the samples' times spread this far. */
const LEAST_SPREAD_US = 1e6;

/** Estimates the board's time from the stamps on its replies, by a decaying regression of their offset. */
export class BoardClock {
  private weight = 0;
  private meanHostUs = 0;
  private meanOffsetUs = 0;
  private variance = 0;
  private covariance = 0;
  bestRoundTripUs = Infinity;

  /** How much faster the board's clock runs than the host's, as a share. */
  get drift(): number {
    return this.variance > this.weight * LEAST_SPREAD_US ** 2 ? this.covariance / this.variance : 0;
  }

  boardUsAt(hostUs: number): number {
    return hostUs + this.meanOffsetUs + this.drift * (hostUs - this.meanHostUs);
  }

  /** The board read `boardUs` at some moment between the two host times. */
  observe(sentUs: number, receivedUs: number, boardUs: number): void {
    if (this.boardUsAt(sentUs) > boardUs + JUMP_US || this.boardUsAt(receivedUs) < boardUs - JUMP_US) {
      this.weight = this.variance = this.covariance = 0;
    }
    const roundTripUs = receivedUs - sentUs;
    this.bestRoundTripUs = Math.min(this.bestRoundTripUs + ROUND_TRIP_AGEING_US, roundTripUs);
    if (this.weight > 0 && roundTripUs > this.bestRoundTripUs + ROUND_TRIP_SLACK_US) return;

    // A slow reply is most likely late on its way back. Erring early keeps the host from giving up on a frame.
    const hostUs = receivedUs - this.bestRoundTripUs / 2;
    const hostStep = hostUs - this.meanHostUs;
    this.weight = DECAY * this.weight + 1;
    this.meanHostUs += hostStep / this.weight;
    this.meanOffsetUs += (boardUs - hostUs - this.meanOffsetUs) / this.weight;
    this.variance = DECAY * this.variance + hostStep * (hostUs - this.meanHostUs);
    this.covariance = DECAY * this.covariance + hostStep * (boardUs - hostUs - this.meanOffsetUs);
  }
}
