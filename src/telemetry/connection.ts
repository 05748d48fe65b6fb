// One connection to a broker, from the first byte to the reason why it closed.
import type { IClientOptions, IConnackPacket, MqttClient } from 'mqtt';
import type { BrokerRoute } from './broker-login.js';
import { BrokerTrouble, REASONS, type Failure } from './broker-trouble.js';

/** What a broker allows. MQTT 3.1.1 cannot say, so there everything is taken to be allowed. */
export interface Terms {
  readonly isVersion5: boolean;
  readonly canRetain: boolean;
  readonly qos: 0 | 1;
  readonly mostPacketBytes: number;
  readonly mostUnacknowledged: number;
}

export interface Connection {
  readonly client: MqttClient;
  readonly terms: Terms;
  /** Gives the first failure, if there was one. */
  readonly closed: Promise<Failure | undefined>;
}

export type Opener = (
  route: BrokerRoute,
  options: IClientOptions,
  signal?: AbortSignal,
) => Promise<Connection>;

/** Connects once, and queues nothing. Throws a BrokerTrouble. `signal` gives up an attempt that is under way. */
export const open: Opener = async (route, options, signal) => {
  signal?.throwIfAborted();
  const client = route.connect({
    // The cache would hold a buffer for each 16-bit number, here and in the embedded broker: 12 MB.
    writeCache: false,
    keepalive: 10,
    connectTimeout: 10_000,
    reconnectPeriod: 0,
    queueQoSZero: false,
    resubscribe: false,
    ...options,
  });
  let failure: Failure | undefined;
  const note = (error: Failure): void => void (failure ??= error);
  client.on('error', note);
  // The client passes on only those errors that have a code, and a WebSocket's have none.
  client.stream.on('error', note);
  client.on('disconnect', ({ reasonCode: code }) => {
    note(Object.assign(new Error('the broker ended the connection'), { code }));
  });
  const closed = new Promise<Failure | undefined>((resolve) => {
    client.once('close', () => {
      hangUp(client);
      setImmediate(() => {
        resolve(failure);
      });
    });
  });
  const giveUp = (): void => {
    hangUp(client);
  };
  signal?.addEventListener('abort', giveUp);
  const answer = await new Promise<IConnackPacket | undefined>((resolve) => {
    client.once('connect', resolve).once('error', giveUp);
    void closed.then(() => {
      resolve(undefined);
    });
  });
  client.off('error', giveUp);
  signal?.removeEventListener('abort', giveUp);
  if (answer) return { client, closed, terms: termsOf(answer, options) };
  throw route.explain?.(failure, options.will !== undefined) ?? new BrokerTrouble('it has closed', '');
};

/**
 * Tries MQTT 5 first, in which a broker states its limits and gives reasons, and then 3.1.1. The will gives up its
 * retention or its QoS if the broker has none.
 */
export const negotiate: Opener = async (route, options, signal) => {
  let { will } = options;
  while (!route.isEmbedded) {
    try {
      return await open(route, { ...options, ...(will && { will }), protocolVersion: 5 }, signal);
    } catch (error) {
      if (!(error instanceof BrokerTrouble) || error.isFinal) throw error;
      if (error.code === REASONS.noRetain && will?.retain) will = { ...will, retain: false };
      else if (error.code === REASONS.noQos && will?.qos) will = { ...will, qos: 0 };
      else break;
    }
  }
  return open(route, options, signal);
};

/** Closes at once, so the broker sends the will. */
export function hangUp(client: MqttClient): void {
  client.end(true);
  // Once ending has begun, `end` no longer closes a connection that hangs.
  client.stream.destroy();
}

function termsOf({ properties = {} }: IConnackPacket, { protocolVersion, will }: IClientOptions): Terms {
  return {
    isVersion5: protocolVersion === 5,
    canRetain: properties.retainAvailable !== false && will?.retain !== false,
    qos: properties.maximumQoS === 0 || will?.qos === 0 ? 0 : 1,
    mostPacketBytes: properties.maximumPacketSize ?? Infinity,
    mostUnacknowledged: properties.receiveMaximum ?? Infinity,
  };
}
