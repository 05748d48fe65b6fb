import { setTimeout as sleep } from 'node:timers/promises';
import type { IPublishPacket, MqttClient } from 'mqtt';
import { UnmetError } from '../../kernels/errors.js';
import { hangUp, type Connection, type Terms } from '../../telemetry/connection.js';

export const PATIENCE_MS = 3000;

/** Only MQTT 5 can tell `taken` but not heard, or `denied`, from `lost`. */
export type Fate = 'heard' | 'taken' | 'denied' | 'lost';

/** Sends messages to a broker and listens for them. Each step throws an UnmetError if the broker hangs up. */
export class Echo {
  readonly client: MqttClient;
  readonly terms: Terms;

  constructor(private readonly connection: Connection) {
    this.client = connection.client;
    this.terms = connection.terms;
  }

  /** Gives whether the broker granted it. */
  async subscribe(filter: string): Promise<boolean> {
    const granted = this.client.subscribeAsync(filter).then(
      () => true,
      () => false,
    );
    return (await this.within(`the subscription to ${filter}`, granted)) ?? false;
  }

  async send(topic: string, payload: string, retain = false): Promise<Fate> {
    const { qos, isVersion5 } = this.terms;
    let fate: Fate = 'lost';
    const ended = new Promise<Fate>((resolve) => {
      void this.hears(topic, (packet) => !packet.retain && packet.payload.toString() === payload).then(() => {
        resolve('heard');
      });
      this.client.publish(topic, payload, { qos, retain }, (error) => {
        if (error) resolve('denied');
        else if (isVersion5 && qos === 1) fate = 'taken';
      });
    });
    return (await this.within(`a message on ${topic}`, ended)) ?? fate;
  }

  async hearsAny(
    topic: string,
    isWanted: (packet: IPublishPacket) => boolean = () => true,
  ): Promise<boolean> {
    const heard = this.hears(topic, isWanted);
    return (await this.subscribe(topic)) && ((await this.within(`a message on ${topic}`, heard)) ?? false);
  }

  /** Has a message retained, sees it replayed, and removes it. */
  async retains(topic: string): Promise<boolean> {
    await this.send(topic, '{}', true);
    const isReplayed = await this.hearsAny(topic, ({ retain }) => retain);
    await this.send(topic, '', true);
    return isReplayed;
  }

  /** Takes its leave, so that the will is not sent. */
  async close(): Promise<void> {
    const { client } = this;
    if (client.connected) await this.within('', client.endAsync()).catch(() => undefined);
    hangUp(client);
  }

  private hears(topic: string, isWanted: (packet: IPublishPacket) => boolean): Promise<true> {
    return new Promise((resolve) => {
      const hear = (heardTopic: string, _payload: Buffer, packet: IPublishPacket): void => {
        if (heardTopic !== topic || !isWanted(packet)) return;
        this.client.off('message', hear);
        resolve(true);
      };
      this.client.on('message', hear);
    });
  }

  private async within<T>(what: string, work: Promise<T>): Promise<T | undefined> {
    const late = sleep(PATIENCE_MS, undefined, { ref: false });
    const result = await Promise.race([work, late, this.connection.closed.then(() => undefined)]);
    if (this.client.connected && !this.client.stream.destroyed) return result;
    throw new UnmetError(`the broker closed the connection at ${what}`);
  }
}
