/** No broker is suspected of a limit below this, and none can be configured. */
export const LEAST_PACKET_BYTES = 512;
/** The most that MQTT adds to a topic and a payload. */
const HEADER_BYTES = 10;

export function packetBytes(topic: string, payload: string): number {
  return HEADER_BYTES + topic.length + Buffer.byteLength(payload);
}

/**
 * The largest packet to send to one broker. Not every broker states its limit: some hang up on a packet that is
 * too large. Each such loss moves the limit half-way down to the largest packet that has got through.
 */
export class PacketLimit {
  /** What the broker or the configuration has said. */
  stated = Infinity;
  private guessed = Infinity;
  private carried = 0;
  private isSuspicious = false;

  get bytes(): number {
    return Math.min(this.stated, this.guessed);
  }

  /** For a message that is cut to size anyway, and so need not risk the connection. */
  get safeBytes(): number {
    const isGuess = this.guessed < this.stated;
    return isGuess ? Math.min(this.guessed, Math.max(this.carried, LEAST_PACKET_BYTES)) : this.stated;
  }

  onCarried(bytes: number): void {
    this.carried = Math.max(this.carried, bytes);
  }

  /** Returns whether the limit has moved. */
  onRefused(bytes: number): boolean {
    if (bytes <= LEAST_PACKET_BYTES || bytes > this.bytes) return false;
    // The broker's limit has been lowered, so what it carried before means nothing.
    if (this.carried >= bytes) this.carried = 0;
    this.guessed = Math.max(LEAST_PACKET_BYTES, Math.floor((this.carried + bytes) / 2));
    return true;
  }

  /** `bytes` is the largest packet that was still on trial, or 0. Once may be chance, but not twice in a row. */
  onHungUp(bytes: number): boolean {
    const wasSuspicious = this.isSuspicious;
    this.isSuspicious = bytes > LEAST_PACKET_BYTES;
    return wasSuspicious && this.onRefused(bytes);
  }

  /** A broker that has been away may come back with another limit. */
  forget(): void {
    this.guessed = Infinity;
    this.carried = 0;
    this.isSuspicious = false;
  }
}
