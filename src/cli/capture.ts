import { once } from 'node:events';
import type { Command } from 'commander';
import { decodeCapture, type Happening } from '../capture/decode.js';
import { describe } from '../capture/describe.js';
import { Playback } from '../capture/playback.js';
import { Replay } from '../capture/replay.js';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { loadToEmulate } from '../families/index.js';
import { listing, printable } from '../kernels/text.js';
import { toJson } from '../telemetry/json.js';
import { print } from './support/output.js';
import { takeOver, YES_FLAG } from './support/takeover.js';

interface ReplayOptions extends JsonOption {
  readonly link?: string;
  readonly yes?: boolean;
}

export function define(command: Command): void {
  command
    .command('decode')
    .description('print every message')
    .argument('<file>')
    .option(...JSON_FLAG)
    .action(decode);
  command
    .command('replay')
    .description('replay it on the reference board, and say where the recorded one departed from that')
    .argument('<file>')
    .option('--link <url>', 'also have this board run the recorded programs')
    .option(...YES_FLAG)
    .option(...JSON_FLAG)
    .action(replay);
}

async function decode(path: string, { json }: JsonOption): Promise<void> {
  let isFirst = true;
  for await (const happening of decodeCapture(path)) {
    const text = json ? `${isFirst ? '[' : ','}${toJson(plain(happening))}` : printable(describe(happening));
    isFirst = false;
    if (process.stdout.destroyed) return;
    if (!process.stdout.write(`${text}\n`)) await once(process.stdout, 'drain').catch(() => undefined);
  }
  if (json) console.log(']');
}

/** With a Write's bytes in hexadecimal. */
function plain(happening: Happening): unknown {
  if (happening.from !== 'host' || !('message' in happening)) return happening;
  const { request } = happening.message;
  if (request.kind !== 'write') return happening;
  const data = Buffer.from(request.data).toString('hex');
  return { ...happening, message: { ...happening.message, request: { ...request, data } } };
}

async function replay(path: string, options: ReplayOptions): Promise<void> {
  const reference = new Replay();
  const playback =
    options.link === undefined ? undefined : new Playback(await takeOver(options.link, options));
  try {
    for await (const happening of decodeCapture(path)) {
      if (happening.from === 'board' && 'message' in happening && happening.message.body.kind === 'reply')
        await loadToEmulate(happening.message.body.welcome?.geometry);
      const accepted = reference.take(happening);
      if (accepted) await playback?.play(accepted);
    }
  } finally {
    playback?.close();
  }
  const { findings } = reference;
  const counts = { ...reference.counts, ...(playback && { programsPlayed: playback.programs }) };
  print(options, { ...counts, findings }, () =>
    [listing(counts), ...findings.map(({ us, message }) => `at ${(us / 1e6).toFixed(6)} s: ${message}`)].join(
      '\n',
    ),
  );
  if (findings.length > 0) process.exitCode = 1;
}
