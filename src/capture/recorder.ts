import { closeSync, createWriteStream, fstatSync, openSync, readSync, type WriteStream } from 'node:fs';
import { InputError, messageOf } from '../kernels/errors.js';
import type { Dial } from '../link/byte-stream.js';
import { explainFileError } from '../traffic/text-file.js';
import { CAPTURE_FORMAT, type CaptureHeader, type CaptureRecord } from './format.js';

const MOST_FILE_BYTES = 2 ** 30;
const MOST_UNWRITTEN_BYTES = 2 ** 24;

/** Records what crosses a link. It never holds the link up: when the disk is behind it leaves a gap. */
export class Recorder {
  private readonly file: WriteStream;
  private readonly startMs = performance.now();
  private fileBytes: number;
  private state: 'recording' | 'in a gap' | 'stopped' = 'recording';

  /** Adds to an earlier capture, so that a restart does not wipe out what led to it. */
  constructor(
    private readonly path: string,
    link: string,
    private readonly warn: (message: string) => void,
  ) {
    const fd = openCapture(path);
    this.fileBytes = fstatSync(fd).size;
    this.file = createWriteStream(path, { fd }).on('error', (error) => {
      this.stop(messageOf(error));
    });
    if (this.fileBytes > 0) this.file.write('\n');
    this.writeLine({ format: CAPTURE_FORMAT, version: 1, link, started: new Date().toISOString() });
  }

  tap(dial: Dial): Dial {
    return (events) => {
      const stream = dial({
        opened: () => {
          this.record('opened', '');
          events.opened();
        },
        received: (bytes) => {
          this.record('received', bytes);
          events.received(bytes);
        },
        closed: (reason) => {
          this.record('closed', reason);
          events.closed(reason);
        },
      });
      return {
        suspect: () => stream.suspect?.(),
        write: (bytes) => {
          this.record('sent', bytes);
          stream.write(bytes);
        },
        close: () => {
          stream.close();
        },
      };
    };
  }

  close(): Promise<void> {
    this.state = 'stopped';
    return new Promise((resolve) => this.file.end(resolve));
  }

  private record(event: CaptureRecord[1], content: Uint8Array | string): void {
    if (this.state === 'stopped') return;
    const us = Math.round(1000 * (performance.now() - this.startMs));
    if (this.file.writableLength > MOST_UNWRITTEN_BYTES) {
      if (this.state === 'recording') this.writeLine([us, 'gap', 'the disk was behind']);
      this.state = 'in a gap';
      return;
    }
    this.state = 'recording';
    this.writeLine([
      us,
      event,
      typeof content === 'string' ? content : Buffer.from(content).toString('base64'),
    ]);
  }

  private writeLine(item: CaptureHeader | CaptureRecord): void {
    const line = `${JSON.stringify(item)}\n`;
    if ((this.fileBytes += line.length) > MOST_FILE_BYTES) this.stop('it has reached 1 GiB');
    else this.file.write(line);
  }

  private stop(reason: string): void {
    if (this.state !== 'stopped') this.warn(`the capture ${this.path} has stopped: ${reason}`);
    this.state = 'stopped';
  }
}

function openCapture(path: string): number {
  let fd;
  try {
    fd = openSync(path, 'a+');
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${explainFileError(error)}`);
  }
  const start = Buffer.alloc(64);
  if (
    fstatSync(fd).size === 0 ||
    start.toString('latin1', 0, readSync(fd, start, 0, start.length, 0)).includes(CAPTURE_FORMAT)
  )
    return fd;
  closeSync(fd);
  throw new InputError(`${path} exists and is not a capture; it was left alone`);
}
