import type { Failure } from './broker-trouble.js';
import type { Connection } from './connection.js';

export interface Message {
  /** Its topic, under the board's. */
  readonly name: string;
  readonly topic: string;
  readonly json: string;
  readonly bytes: number;
  readonly retain: boolean;
}

const MOST_UNSENT_BYTES = 2 ** 20;
const MOST_TRIALS = 16;

/**
 * Sends on one connection. A topic's first message, and any larger than all before it, is a trial: it goes with
 * QoS 1, so that the broker says whether it took it. All others go with QoS 0.
 */
export class Outbox {
  /** Those that the broker has yet to answer. */
  readonly trials = new Set<Message>();
  private readonly carriedBytes = new Map<string, number>();

  constructor(
    readonly connection: Connection,
    private readonly isTrusted: boolean,
    /** Hears how each trial ended, unless the connection ended first. */
    private readonly judged: (message: Message, reasonCode?: number) => void,
  ) {}

  get hasRoom(): boolean {
    const { client } = this.connection;
    return client.connected && client.stream.writableLength < MOST_UNSENT_BYTES;
  }

  send(message: Message): void {
    const { client, terms } = this.connection;
    const { name, topic, json, bytes } = message;
    const [kind] = name.split('/');
    const retain = message.retain && terms.canRetain;
    const carried = (): number => this.carriedBytes.get(kind) ?? 0;
    const canTry = terms.qos === 1 && this.trials.size < Math.min(MOST_TRIALS, terms.mostUnacknowledged);
    if (this.isTrusted || !canTry || bytes <= carried()) {
      client.publish(topic, json, { retain }, () => undefined);
      return;
    }
    this.trials.add(message);
    client.publish(topic, json, { retain, qos: 1 }, (error?: Failure | null) => {
      const code = error?.code;
      if (error && typeof code !== 'number') return;
      this.trials.delete(message);
      if (!error) this.carriedBytes.set(kind, Math.max(bytes, carried()));
      this.judged(message, code as number | undefined);
    });
  }
}
