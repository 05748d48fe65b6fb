// Makes payloads fit a broker's packet limit.
import type { Alarm } from '../contract/stage.js';
import { fromJson, toJson } from './json.js';

/** A piece of an answer that was too large to send whole. */
export interface Part {
  readonly id: unknown;
  readonly part: number;
  readonly parts: number;
  readonly base64: string;
}

const MOST_PARTS = 512;

const bytesOf = (value: unknown): number => Buffer.byteLength(toJson(value));
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isFlat = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && Object.values(value).every((member) => typeof member !== 'object');

/** The most of a topic's payload that fits `room` bytes, or nothing if a part of it is of no use. */
export function shorten(name: string, json: string, room: number): string | undefined {
  if (name === 'frame' || name === 'ports') return undefined;
  const value = fromJson(json);
  let short;
  if (Array.isArray(value)) short = shortAlarms(value as Alarm[], room);
  else if (name.startsWith('response/')) short = shortAnswer(value as Record<string, unknown>, room);
  else short = whatFits({ shortened: true, ...(value as object) }, room);
  return bytesOf(short) <= room ? toJson(short) : undefined;
}

/** The whole of an answer, in payloads of `room` bytes. There are none if it would take too many. */
export function partsOf(id: unknown, json: string, room: number): string[] {
  const whole = Buffer.from(json);
  const envelope = bytesOf({ id, part: MOST_PARTS, parts: MOST_PARTS, base64: '' });
  const each = 3 * Math.floor((room - envelope) / 4);
  const parts = Math.ceil(whole.length / each);
  if (each <= 0 || parts > MOST_PARTS) return [];
  return Array.from({ length: parts }, (_, part) =>
    toJson({ id, part, parts, base64: whole.toString('base64', part * each, (part + 1) * each) }),
  );
}

/** Takes members in order, and passes over those too large. Only a flat one is kept in part. */
function whatFits(members: Record<string, unknown>, room: number): Record<string, unknown> {
  const kept: Record<string, unknown> = {};
  let left = room - '{}'.length;
  for (const [key, whole] of Object.entries(members)) {
    const forValue = left - bytesOf(key) - ':,'.length;
    const value = isFlat(whole) && bytesOf(whole) > forValue ? whatFits(whole, forValue) : whole;
    if (bytesOf(value) > forValue) continue;
    kept[key] = value;
    left = forValue - bytesOf(value);
  }
  return kept;
}

function shortAnswer({ data, ...envelope }: Record<string, unknown>, room: number): object {
  const short = { ...envelope, shortened: true };
  if (typeof envelope.error === 'string') {
    const left = room - bytesOf({ ...short, error: '' });
    return { ...short, error: shortText(envelope.error, left) };
  }
  const left = room - bytesOf({ ...short, data: null });
  return { ...short, data: isRecord(data) ? whatFits(data, left) : null };
}

/** Every id stays, and the messages share the rest. */
function shortAlarms(alarms: readonly Alarm[], room: number): Alarm[] {
  const bare = bytesOf(alarms.map(({ id }) => ({ id, message: '' })));
  return alarms.map(({ id, message }) => ({
    id,
    message: shortText(message, (room - bare) / alarms.length),
  }));
}

function shortText(text: string, room: number): string {
  const fits = (each: string): boolean => bytesOf(each) - '""'.length <= room;
  if (fits(text)) return text;
  for (let length = Math.floor(room); length > 0; length = Math.floor(0.9 * length)) {
    const cut = `${text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '')}…`;
    if (fits(cut)) return cut;
  }
  return '';
}
