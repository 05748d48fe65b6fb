// Time stamps, as lists and series carry them.

const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?`;
const STAMP = new RegExp(
  String.raw`^(?:(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?:[T _-]+|$))?(?:${CLOCK})?$`,
  'i',
);
const SECONDS: [RegExp, number][] = [
  [/\b(ns|nanosec(ond)?s?)\b/, 1e-9],
  [/\b(us|usec|microsec(ond)?s?)\b/, 1e-6],
  [/\b(ms|msec|millisec(ond)?s?)\b/, 1e-3],
  [/\b(s|secs?|seconds?)\b/, 1],
  [/\b(mins?|minutes?)\b/, 60],
  [/\b(h|hours?)\b/, 3600],
  [/\bdays?\b/, 86_400],
];
/** Steps that differ by less than this share are the jitter of a poller. */
const JITTER = 0.02;

export interface Clock {
  /** NaN for a stamp that is not like the others. */
  read(stamp: string): number;
  /** False where the stamps are numbers of no known unit, which give only an order. */
  readonly isInSeconds: boolean;
}

/** Port names such as 1/1/3 and 1:2 are no times. */
export function isTime(field: string): boolean {
  return /\d{4}|\d:\d\d/.test(field) && STAMP.test(field);
}

/** How to read stamps like these, under a heading of these words. Undefined if they are neither numbers nor clear dates. */
export function clockOf(sample: readonly string[], words: readonly string[] = []): Clock | undefined {
  if (sample.every((stamp) => stamp !== '' && Number.isFinite(Number(stamp)))) {
    const stated = SECONDS.find(([pattern]) => pattern.test(words.join(' ')))?.[1];
    // Unix time, from 1989 to 2096.
    const isUnixIn = (unit: number): boolean =>
      Number(sample[0]) * unit > 6e8 && Number(sample[0]) * unit < 4e9;
    const unit = stated ?? [1, 1e-3, 1e-6, 1e-9].find(isUnixIn);
    return {
      read: (stamp) => (stamp === '' ? NaN : Number(stamp) * (unit ?? 1)),
      isInSeconds: unit !== undefined,
    };
  }
  if (!sample.every(isTime)) return undefined;
  const [dayFirst, monthFirst] = [true, false].map((isDayFirst) => ({
    read: (stamp: string) => secondsOf(stamp, isDayFirst),
    isInSeconds: true,
  }));
  const fitting = [dayFirst, monthFirst].filter(
    (clock) => !sample.some((stamp) => Number.isNaN(clock.read(stamp))),
  );
  if (fitting.length < 2) return fitting.at(0);
  // 01/02/2024 may be in January or February. That does not matter while both readings give the same steps.
  const shiftOf = (stamp: string): number => Math.round(dayFirst.read(stamp) - monthFirst.read(stamp));
  const shift = shiftOf(sample[0]);
  if (sample.some((stamp) => shiftOf(stamp) !== shift)) return undefined;
  return { read: (stamp) => (shiftOf(stamp) === shift ? dayFirst.read(stamp) : NaN), isInSeconds: true };
}

/** A stamp with no zone is taken as UTC. */
function secondsOf(stamp: string, isDayFirst: boolean): number {
  const parts = STAMP.exec(stamp) as (string | undefined)[] | null;
  if (!parts || stamp === '') return NaN;
  const [
    ,
    first = '1970',
    mark,
    second = '1',
    third = '1',
    hour = '0',
    minute = '0',
    rest = '0',
    half,
    zone,
  ] = parts;
  const inOrder =
    first.length === 4
      ? [first, second, third]
      : isDayFirst || mark === '.'
        ? [third, second, first]
        : [third, first, second];
  const [year, month, day] = inOrder.map(Number);
  if (month > 12 || day > 31) return NaN;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const [, sign = '+', zoneHours = '0', zoneMinutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? [];
  const minutes = Number(minute) - Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return Date.UTC(year, month - 1, day, hours, minutes) / 1000 + Number(rest.replace(',', '.'));
}

/** The step of rising times that lie on an even grid, and how many points of that grid they span. */
export function gridOf(times: readonly number[]): { step: number; points: number } | undefined {
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  const least = gaps.reduce((low, gap) => Math.min(low, gap), Infinity);
  if (gaps.length === 0 || !(least > 0)) return undefined;
  if (gaps.some((gap) => Math.abs(gap / least - Math.round(gap / least)) > JITTER)) return undefined;
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / least), 0);
  // Flows that start at any whole second lie on a grid too, but leave most of it empty.
  if (steps > 2 * gaps.length) return undefined;
  return { step: Number(((times[gaps.length] - times[0]) / steps).toPrecision(6)), points: steps + 1 };
}
