import type { BoardMessage, Request } from '../protocol/messages.js';
import type { Happening } from './decode.js';

const SHOWN_VALUES = 8;

/** One line for a person to read. */
export function describe(happening: Happening): string {
  const start = `${(happening.us / 1e6).toFixed(6).padStart(12)}  ${happening.from.padEnd(5)}`;
  if (happening.from === 'link') return `${start}  ${happening.event} ${happening.detail}`.trimEnd();
  if ('noiseBytes' in happening)
    return `${start}  ${happening.noiseBytes} bytes that are no message: ${happening.sample}`;
  const text =
    happening.from === 'host'
      ? `#${happening.message.sequence} ${requestText(happening.message.request)}`
      : bodyText(happening.message.body);
  return `${start}  ${hex(happening.message.session)}  ${text}`;
}

export function hex(word: number): string {
  return word.toString(16).padStart(8, '0');
}

function requestText(request: Request): string {
  switch (request.kind) {
    case 'hello':
      return `hello, version ${request.version}, silence ${request.silenceMilliseconds} ms`;
    case 'write':
      return `write for frame ${request.frame}, ${request.data.length} bytes at ${request.offset}`;
    case 'commit':
      return `commit for frame ${request.frame}, ${request.length} bytes, CRC ${hex(request.crc)}, boot ${hex(request.bootId)}`;
    default:
      return request.kind;
  }
}

function bodyText(body: BoardMessage['body']): string {
  switch (body.kind) {
    case 'reply': {
      const received = body.received > 0 ? `, ${body.received} bytes received` : '';
      const welcome = body.welcome ? `, welcome ${JSON.stringify(body.welcome)}` : '';
      return `#${body.sequence} ${body.result} in frame ${body.frame}, slot ${body.slot}${received}${welcome}`;
    }
    case 'status': {
      const { offered, delivered, dropped, queued } = body.cells;
      const runs = body.programCrc === undefined ? 'the fallback' : hex(body.programCrc);
      return `frame ${body.frame} runs ${runs}; offered ${offered}, delivered ${delivered}, dropped ${dropped}, queued ${queued}`;
    }
    case 'table-part': {
      const shown =
        body.values.slice(0, SHOWN_VALUES).join(' ') + (body.values.length > SHOWN_VALUES ? ' …' : '');
      return `frame ${body.frame} ${body.table ?? 'unknown table'}, ${body.values.length} values from ${body.first}: ${shown}`;
    }
    case 'unknown':
      return 'a message that this Heddle does not know';
  }
}
