import { decodeBoardMessage, decodeHostMessage } from '../protocol/codec.js';
import { Deframer, noiseText } from '../protocol/framing.js';
import { MAX_BOARD_MESSAGE_BYTES, type BoardMessage, type HostMessage } from '../protocol/messages.js';
import { readCapture } from './format.js';

export type Happening = { readonly us: number } & (
  | { readonly from: 'host'; readonly message: HostMessage }
  | { readonly from: 'board'; readonly message: BoardMessage }
  | { readonly from: 'host' | 'board'; readonly noiseBytes: number; readonly sample: string }
  | {
      readonly from: 'link';
      readonly event: 'started' | 'opened' | 'closed' | 'gap';
      readonly detail: string;
    }
);

/** A capture's bytes as messages, each at the time of its last byte. */
export async function* decodeCapture(path: string): AsyncGenerator<Happening> {
  const found: Happening[] = [];
  let us = 0;
  const deframerFor = (from: 'host' | 'board'): Deframer => {
    const discarded = (noiseBytes: number, bytes: Uint8Array): void => {
      found.push({ us, from, noiseBytes, sample: noiseText(bytes) });
    };
    const message = (bytes: Uint8Array): void => {
      try {
        found.push(
          from === 'host'
            ? { us, from, message: decodeHostMessage(Buffer.from(bytes)) }
            : { us, from, message: decodeBoardMessage(bytes) },
        );
      } catch {
        discarded(bytes.length, bytes);
      }
    };
    return new Deframer(MAX_BOARD_MESSAGE_BYTES, { message, discarded });
  };
  const deframers = { sent: deframerFor('host'), received: deframerFor('board') };
  const flush = (): void => {
    for (const deframer of Object.values(deframers)) deframer.flush();
  };

  for await (const item of readCapture(path)) {
    const [time, event, content] = Array.isArray(item)
      ? item
      : ([0, 'started', `${item.link} at ${item.started}`] as const);
    if (event !== 'sent' && event !== 'received') flush();
    us = time;
    if (event === 'sent' || event === 'received') deframers[event].push(Buffer.from(content, 'base64'));
    else found.push({ us, from: 'link', event, detail: content });
    yield* found.splice(0);
  }
  flush();
  yield* found;
}
