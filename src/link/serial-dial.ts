import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import { messageOf } from '../kernels/errors.js';
import type { ByteStream, Dial, StreamEvents } from './byte-stream.js';
import { isPty } from './device.js';
import { holdExclusively } from './serial/exclusive.js';
import { holdersOf, nameHolders } from './serial/holders.js';
import { shortenLatencyTimer } from './serial/latency-timer.js';
import { applyDtrPolicy, keepDtrOnClosing, type DtrPolicy } from './serial/modem-lines.js';
import { terminalCalls } from './serial/system-calls.js';

interface SerialSettings {
  readonly path: string;
  readonly baudRate: number;
  readonly dtr: DtrPolicy;
  readonly sysfs: string | undefined;
}

/** Must run on the main thread: serialport in a worker takes the process down. */
export function serialDialer(path: string, baudRate: number, dtr: DtrPolicy = 'keep', sysfs?: string): Dial {
  return (events) => new SerialStream({ path, baudRate, dtr, sysfs }, events);
}

class SerialStream implements ByteStream {
  private readonly port: SerialPort | undefined;
  private isWanted = true;

  constructor(
    private readonly settings: SerialSettings,
    private readonly events: StreamEvents,
  ) {
    const { path, baudRate } = settings;
    let library;
    try {
      // Here and not above, so that the other links work where its binary does not.
      library = createRequire(import.meta.url)('serialport') as typeof import('serialport');
    } catch (error) {
      const reason = `a serial link needs the serialport package, which does not load here: ${messageOf(error).trim().split('\n')[0]}`;
      setImmediate(() => {
        events.closed(reason);
      });
      return;
    }
    const port = (this.port = new library.SerialPort({ path, baudRate, hupcl: false }, (error) => {
      if (error) events.closed(explainOpenFailure(path, error.message));
      else void this.begin(port);
    }));
    port.on('data', (bytes: Buffer) => {
      events.received(bytes);
    });
    port.on('error', (error: Error) => {
      events.closed(`${path}: ${error.message}`);
    });
    port.on('close', () => {
      events.closed(`${path} was closed or unplugged`);
    });
  }

  write(bytes: Uint8Array): void {
    this.port?.write(bytes);
  }

  close(): void {
    this.isWanted = false;
    if (this.port?.isOpen) this.port.close();
  }

  suspect(): string | undefined {
    const holders = holdersOf(this.settings.path);
    if (holders.length === 0) return undefined;
    return `${this.settings.path} is open in another program, which may be taking the board's bytes: ${nameHolders(holders)}`;
  }

  private async begin(port: SerialPort): Promise<void> {
    const { path, dtr, sysfs } = this.settings;
    const binding = port.port as { readonly fd: number; close(): Promise<void> };
    // The kernel lets root past a program that has asked to be alone.
    if (terminalCalls()?.isExclusive(binding.fd) && holdersOf(path).length > 0) {
      this.fail(explainBusy(path));
      return;
    }
    keepDtrOnClosing(path, binding.fd);
    if (!this.isWanted) {
      this.close();
      return;
    }
    const release = holdExclusively(binding.fd);
    // On the binding, because serialport also closes it by itself after a failed read or write.
    const close = binding.close.bind(binding);
    binding.close = () => (release(), close());

    const set = promisify(port.set.bind(port));
    try {
      await applyDtrPolicy(dtr, (areRaised) => set({ dtr: areRaised, rts: areRaised }));
    } catch {
      this.fail(`${path} has no DTR line to set; use "serial.dtr: keep"`);
      return;
    }
    // Last, because every `set` also sets the lines, and clears this flag unless it is given.
    const lowLatency = { dtr: dtr !== 'low', rts: dtr !== 'low', lowLatency: true };
    await shortenLatencyTimer(path, () => set(lowLatency), sysfs);
    if (port.isOpen) this.events.opened();
  }

  private fail(reason: string): void {
    this.events.closed(reason);
    this.close();
  }
}

function explainOpenFailure(path: string, message: string): string {
  if (/lock port|resource busy/i.test(message)) return explainBusy(path);
  if (message.includes('No such file')) return `${path} does not exist`;
  if (message.includes('Permission denied'))
    return `no permission to open ${path}; join the group that owns it`;
  return `cannot open ${path}: ${message}`;
}

function explainBusy(path: string): string {
  const holders = holdersOf(path);
  if (holders.length > 0) return `${path} is held by another program: ${nameHolders(holders)}`;
  const port = statSync(path, { throwIfNoEntry: false });
  const stale =
    port && isPty(port) ? '. If none has it open, one that died left it locked; make the pty again' : '';
  return `${path} is held by another program, which this user cannot see; "sudo fuser -v" on the port names it${stale}`;
}
