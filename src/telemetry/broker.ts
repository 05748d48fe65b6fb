import { createServer, type Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { Aedes } from 'aedes';
import { listen } from '../link/listen.js';

/** A subscriber that takes nothing for this long is dropped, so that it cannot hold up the others. */
const DRAIN_TIMEOUT_MS = 2000;

/** The embedded MQTT broker. It speaks 3.1 and 3.1.1, on TCP and on any stream that it is handed. */
export class Broker {
  private server: Server | undefined;
  private readonly streams = new Set<Duplex>();

  private constructor(private readonly aedes: Aedes) {}

  static async create(): Promise<Broker> {
    return new Broker(await Aedes.createBroker({ drainTimeout: DRAIN_TIMEOUT_MS }));
  }

  serve(stream: Duplex): void {
    this.streams.add(stream);
    stream.once('close', () => this.streams.delete(stream));
    const client = this.aedes.handle(stream);
    // aedes takes any message numbered below the last one delivered for a duplicate. A retained message waits
    // for its store, so the next plain one overtakes it, and live subscribers would never see a change of state.
    const { duplicates } = client as unknown as { duplicates: object };
    Object.defineProperty(duplicates, this.aedes.id, { get: () => 0, set: () => undefined });
  }

  listen(host: string, port: number, anyIfTaken: boolean): Promise<number> {
    this.server = createServer({ noDelay: true }, (socket) => {
      this.serve(socket);
    });
    return listen(this.server, 'the MQTT broker', host, port, anyIfTaken);
  }

  async stop(): Promise<void> {
    this.server?.close();
    await new Promise<void>((resolve) => {
      this.aedes.close(resolve);
    });
    for (const stream of this.streams) stream.destroy();
  }
}
